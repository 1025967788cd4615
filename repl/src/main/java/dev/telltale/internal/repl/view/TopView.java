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
import java.util.stream.Collectors;

/**
 * Rates and latencies by name.
 *
 * @param unjudged dropped events that are in no row, since the filter could not be applied to them
 * @param totals whether a rate is the average over the whole time, and not that of the last seconds
 * @param groupings the keys for {@code --by} that would split one of the rows
 */
public record TopView(List<StatsRow> rows, long elapsedNanos, long unjudged, boolean totals, List<String> groupings)
        implements TopTable {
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

        /** @param totals whether rates are averages over the same time, so that they rank as the counts do */
        Comparator<StatsRow> comparator(boolean totals) {
            ToDoubleFunction<StatsRow> figure = switch (this) {
                case TOTAL -> StatsRow::totalNanos;
                case COUNT -> StatsRow::count;
                case RATE -> row -> totals ? (double) row.count() : row.rate();
                case P50 -> StatsRow::p50Nanos;
                case P99 -> StatsRow::p99Nanos;
                case ERRORS -> StatsRow::errors;
                case NAME -> row -> 0;
            };
            return Comparator.comparingDouble(figure).reversed().thenComparing(StatsRow::name);
        }
    }

    @Override
    public TopView sorted(Order by) {
        return new TopView(
                rows.stream().sorted(by.comparator(totals)).toList(), elapsedNanos, unjudged, totals, groupings);
    }

    @Override
    public int size() {
        return rows.size();
    }

    @Override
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
        List<Line> lines = new ArrayList<>(page(0, rows.size(), layout));
        // The example is the tail that is both long and far from its median, which is usually the cause of the others.
        rows.stream()
                .filter(TopView::hasSlowTail)
                .max(Comparator.comparingDouble(
                        row -> (double) row.p99Nanos() * row.p99Nanos() / Math.max(1, row.p50Nanos())))
                .ifPresent(row -> lines.add(Line.of("! ", Style.WARNING)
                        .add("marks a slow tail. See one with ", Style.DIM)
                        .add("tree " + row.name() + " --slowest", Style.COMMAND)));
        lines.addAll(legend(layout));
        return lines;
    }

    @Override
    public List<Line> page(int from, int count, TextLayout layout) {
        return table(from, count, layout).lines(layout);
    }

    @Override
    public List<Line> legend(TextLayout layout) {
        if (groupings.isEmpty()) {
            return List.of();
        }
        String commands =
                groupings.stream().map(key -> "`top --by " + key + "`").collect(Collectors.joining(" or "));
        return List.of(
                Line.marked("One name covers different work. Split it with " + commands + ".", Style.DIM, layout));
    }

    /** Some of the rows, with sparklines in whatever room is left. */
    private TextTable<StatsRow> table(int from, int count, TextLayout layout) {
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
                .shortName("name", StatsRow::name)
                .count("count", StatsRow::count)
                .key("rate", this::rate)
                .column("rate", Kind.NUMBER, row -> Line.of(TextFormats.rate(rate(row))))
                .duration("p50", StatsRow::p50Nanos)
                .key("p99", row -> TextTable.orNull(row.p99Nanos()))
                .column("p99", Kind.NUMBER, TopView::p99)
                .key("errors", StatsRow::errors)
                .column("errors", Kind.NUMBER, TopView::errors)
                .key("max", row -> TextTable.orNull(row.maxNanos()))
                .key("dropped", StatsRow::dropped);
        return withTotal ? table.duration("total", StatsRow::totalNanos) : table;
    }

    private double rate(StatsRow row) {
        return totals && elapsedNanos > 0 ? row.count() * 1e9 / elapsedNanos : row.rate();
    }

    static Line p99(StatsRow row) {
        return hasSlowTail(row)
                ? Line.of("!" + TextFormats.duration(row.p99Nanos()), Style.WARNING)
                : Line.of(TextFormats.duration(row.p99Nanos()), row.timed() == 0 ? Style.DIM : Style.PLAIN);
    }

    static Line errors(StatsRow row) {
        return Line.of(TextFormats.count(row.errors()), row.errors() == 0 ? Style.DIM : Style.ERROR);
    }

    static boolean hasSlowTail(StatsRow row) {
        return row.timed() >= TAIL_MIN_SAMPLES
                && row.p99Nanos() >= TAIL_MIN_NANOS
                && row.p99Nanos() >= TAIL_RATIO * row.p50Nanos();
    }
}
