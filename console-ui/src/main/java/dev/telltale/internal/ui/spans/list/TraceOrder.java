package dev.telltale.internal.ui.spans.list;

import java.util.Comparator;
import java.util.function.Predicate;

/** Which traces a list has, and what comes first. */
public enum TraceOrder {
    NEWEST("Newest", "No traces yet", "They appear as the program's spans end.", row -> !row.justStarted()),
    SLOWEST("Slowest", "No traces yet", "They appear as the program's spans end.", row -> !row.justStarted()),
    FAILED(
            "Failed",
            "No failures",
            "No trace that is kept has a span that threw.",
            row -> row.trace().failed()),
    REPEATS(
            "Repeats",
            "No repeated calls",
            "Traces in which one span makes the same call many times, as an N+1 query does, appear here.",
            row -> row.repeat() != null && !row.justStarted()),
    RUNNING(
            "Running",
            "Nothing is running",
            "Every span that has begun has ended.",
            row -> row.trace().running()),
    ORPHANS(
            "Orphans",
            "No orphans",
            "Every span that is kept has its parent.",
            row -> row.trace().orphan());

    final String emptyTitle;
    final String emptyAdvice;
    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
    private final Predicate<TraceRow> takes;

    TraceOrder(String label, String emptyTitle, String emptyAdvice, Predicate<TraceRow> takes) {
        this.label = label;
        this.emptyTitle = emptyTitle;
        this.emptyAdvice = emptyAdvice;
        this.takes = takes;
    }

    public String label() {
        return label;
    }

    boolean takes(TraceRow row) {
        return takes.test(row);
    }

    Comparator<TraceRow> comparator() {
        Comparator<TraceRow> oldest =
                Comparator.comparingLong(row -> row.trace().root().startNanos());
        return switch (this) {
            case NEWEST, FAILED, ORPHANS -> oldest.reversed();
            case SLOWEST -> Comparator.comparingLong(TraceRow::durationNanos).reversed();
            case REPEATS ->
                Comparator.comparingInt(TraceRow::repeatCount)
                        .thenComparing(oldest)
                        .reversed();
            case RUNNING -> oldest;
        };
    }
}
