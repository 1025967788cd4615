package dev.telltale.internal.ui.spans.list;

import java.util.Comparator;
import java.util.function.Predicate;

/** Which traces a list has, and what comes first. */
public enum TraceOrder {
    NEWEST("Newest", "No traces yet", "They appear as the program's spans end.", row -> !row.justBegun()),
    SLOWEST("Slowest", "No traces yet", "They appear as the program's spans end.", row -> !row.justBegun()),
    FAILED(
            "Failed",
            "No failures",
            "No trace that is kept has a span that threw.",
            row -> row.trace().failed()),
    REPEATS(
            "Repeats",
            "No repeated calls",
            "Traces in which one span makes the same call many times, as an N+1 query does, appear here.",
            row -> row.repeat() != null && !row.justBegun()),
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

    final String noneTitle;
    final String noneAdvice;
    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
    private final Predicate<TraceRow> takes;

    TraceOrder(String label, String noneTitle, String noneAdvice, Predicate<TraceRow> takes) {
        this.label = label;
        this.noneTitle = noneTitle;
        this.noneAdvice = noneAdvice;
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
