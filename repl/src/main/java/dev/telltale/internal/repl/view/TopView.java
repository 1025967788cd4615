package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.repl.text.Bars;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.Column.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Rates and latencies by name.
 *
 * @param unjudged dropped events that are in no row, since the filter could not be applied to them
 * @param totals whether a rate is the average over the whole time, and not that of the last seconds
 */
public record TopView(List<StatsRow> rows, long elapsedNanos, long unjudged, boolean totals, Order order)
        implements ResultView {
    private static final int TAIL_RATIO = 8;
    private static final int TAIL_MIN_SAMPLES = 20;
    private static final long TAIL_MIN_NANOS = 50_000_000;

    /** The columns to sort by, each with the key that chooses it. */
    public enum Order {
        TOTAL('t'),
        COUNT('c'),
        RATE('r'),
        P50('5'),
        P99('9'),
        ERRORS('e'),
        NAME('n');

        private final char key;

        Order(char key) {
            this.key = key;
        }

        public char key() {
            return key;
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public TopView sorted(Order by) {
        ToDoubleFunction<StatsRow> figure = switch (by) {
            case TOTAL -> StatsRow::totalNanos;
            case COUNT -> StatsRow::count;
            case RATE -> this::rate;
            case P50 -> StatsRow::p50Nanos;
            case P99 -> StatsRow::p99Nanos;
            case ERRORS -> StatsRow::errors;
            case NAME -> row -> 0;
        };
        Comparator<StatsRow> comparator =
                Comparator.comparingDouble(figure).reversed().thenComparing(StatsRow::name);
        return new TopView(rows.stream().sorted(comparator).toList(), elapsedNanos, unjudged, totals, by);
    }

    /** A warning about what the figures lack because events were dropped. */
    public Optional<String> missing() {
        long dropped = rows.stream().mapToLong(StatsRow::dropped).sum();
        if (unjudged > 0) {
            return Optional.of(
                    "Not counted: " + TextFormats.count(unjudged, "event") + " that came without fields to filter.");
        }
        return dropped == 0
                ? Optional.empty()
                : Optional.of(
                        "Counts are exact, but times leave out " + TextFormats.count(dropped, "dropped event") + ".");
    }

    @Override
    public List<String> json() {
        return figures(rows, true).json();
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        List<Line> lines = new ArrayList<>(table(0, rows.size(), layout).lines(layout));
        // The example is the tail that is both long and far from its median, which is usually the cause of the others.
        rows.stream()
                .filter(TopView::hasSlowTail)
                .max(Comparator.comparingDouble(
                        row -> (double) row.p99Nanos() * row.p99Nanos() / Math.max(1, row.p50Nanos())))
                .ifPresent(row -> lines.add(Line.of("! ", Style.WARNING)
                        .add("marks a slow tail. See one with ", Style.DIM)
                        .add("tree " + row.name() + " --slowest", Style.COMMAND)));
        return lines;
    }

    /** Some of the rows, with sparklines in whatever room is left. */
    public TextTable<StatsRow> table(int from, int count, TextLayout layout) {
        List<StatsRow> shown = rows.subList(from, Math.min(rows.size(), from + count));
        int used = figures(shown, true).lines(new TextLayout(TextLayout.UNLIMITED, layout.unicode())).stream()
                .mapToInt(Line::width)
                .max()
                .orElse(0);
        int seconds = shown.stream().mapToInt(row -> row.spark().length).max().orElse(0);
        int room = Math.min(seconds, layout.width() - used - 2);
        TextTable<StatsRow> table = figures(shown, layout.width() >= 70);
        return room < 5
                ? table
                : table.column(
                        room < 8 ? "trend" : "last " + room + "s",
                        Kind.TEXT,
                        row -> Line.of(Bars.spark(row.spark(), room, layout), Style.BAR));
    }

    private TextTable<StatsRow> figures(List<StatsRow> shown, boolean withTotal) {
        TextTable<StatsRow> table = new TextTable<>(shown)
                .name("name", StatsRow::name)
                .count("count", StatsRow::count)
                .key("rate", this::rate)
                .column("rate", Kind.NUMBER, row -> Line.of(TextFormats.rate(rate(row))))
                .duration("p50", StatsRow::p50Nanos)
                .key("p99", row -> TextTable.orNull(row.p99Nanos()))
                .column(
                        "p99",
                        Kind.NUMBER,
                        row -> hasSlowTail(row)
                                ? Line.of("!" + TextFormats.duration(row.p99Nanos()), Style.WARNING)
                                : Line.of(
                                        TextFormats.duration(row.p99Nanos()),
                                        row.timed() == 0 ? Style.DIM : Style.PLAIN))
                .key("errors", StatsRow::errors)
                .column(
                        "errors",
                        Kind.NUMBER,
                        row -> Line.of(TextFormats.count(row.errors()), row.errors() == 0 ? Style.DIM : Style.ERROR))
                .key("max", row -> TextTable.orNull(row.maxNanos()))
                .key("dropped", StatsRow::dropped);
        return withTotal ? table.duration("total", StatsRow::totalNanos) : table;
    }

    private double rate(StatsRow row) {
        return totals && elapsedNanos > 0 ? row.count() * 1e9 / elapsedNanos : row.rate();
    }

    private static boolean hasSlowTail(StatsRow row) {
        return row.timed() >= TAIL_MIN_SAMPLES
                && row.p99Nanos() >= TAIL_MIN_NANOS
                && row.p99Nanos() >= TAIL_RATIO * row.p50Nanos();
    }
}
