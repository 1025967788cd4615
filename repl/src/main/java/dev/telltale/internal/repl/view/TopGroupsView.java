package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.analysis.SqlSummary;
import dev.telltale.internal.client.model.GroupRow;
import dev.telltale.internal.client.model.GroupWindow;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.StatementRow;
import dev.telltale.internal.client.profile.TimeShares;
import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.Column.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Rates and latencies by route, by statement, or by the value of a field.
 *
 * @param key what the rows are grouped by
 * @param unjudged spans and events that are in no row, because they came without their fields
 * @param totals whether a rate is the average over the whole time, and not that of the last seconds
 */
public record TopGroupsView(String key, List<GroupRow> rows, long elapsedNanos, long unjudged, boolean totals)
        implements TopTable {
    /** From this width there is room for the total time and a longer bar. */
    private static final int WIDE = 100;

    /** From this width, the largest part of the time is also given in words. */
    private static final int VERY_WIDE = 120;

    /** Below this width, only the main figures fit. */
    private static final int NARROW = 72;

    private static final int MAX_CALLERS = 2;

    @Override
    public int size() {
        return rows.size();
    }

    @Override
    public TopGroupsView sorted(TopView.Order by) {
        return new TopGroupsView(
                key,
                rows.stream()
                        .sorted(Comparator.comparing(GroupRow::figures, by.comparator(totals)))
                        .toList(),
                elapsedNanos,
                unjudged,
                totals);
    }

    @Override
    public Optional<String> missing() {
        return unjudged == 0
                ? Optional.empty()
                : Optional.of("Not counted: " + TextFormats.count(unjudged, "event")
                        + " that came without fields to group by.");
    }

    @Override
    public List<String> json() {
        TextTable<GroupRow> table = new TextTable<>(rows)
                .key("name", GroupRow::name)
                .key("group", GroupRow::group)
                .key("count", row -> row.figures().count())
                .key("rate", this::rate)
                .duration("p50", row -> row.figures().p50Nanos())
                .duration("p99", row -> row.figures().p99Nanos())
                .key("errors", row -> row.figures().errors())
                .duration("max", row -> row.figures().maxNanos())
                .key("dropped", row -> row.figures().dropped())
                .duration("total", row -> row.figures().totalNanos());
        return (isBySql()
                        ? table.key("estimated", GroupRow::estimated).key("routes", TopGroupsView::routes)
                        : table.key("queries", GroupRow::queriesPerSpan).key("spent", row -> time(row.time())))
                .json();
    }

    @Override
    public List<Line> lines(TextLayout layout) {
        List<Line> lines = new ArrayList<>(
                table(rows, layout).details(TopGroupsView::callers).lines(layout));
        lines.addAll(legend(layout));
        return lines;
    }

    @Override
    public List<Line> page(int from, int count, TextLayout layout) {
        return table(rows.subList(from, Math.min(rows.size(), from + count)), layout)
                .lines(layout);
    }

    @Override
    public List<Line> legend(TextLayout layout) {
        List<Line> lines = new ArrayList<>();
        if (rows.stream().anyMatch(row -> !row.time().nanos().isEmpty())) {
            lines.add(TimeBars.legend(layout));
        }
        if (rows.stream().anyMatch(row -> TopView.hasSlowTail(row.figures()))) {
            lines.add(Line.of("! ", Style.WARNING).add("marks a slow tail.", Style.DIM));
        }
        if (rows.stream().anyMatch(GroupRow::estimated)) {
            lines.add(Line.of("~ marks an estimate from a random part of the traces.", Style.DIM));
        }
        if (rows.stream().anyMatch(row -> row.group().equals(BoundedGroups.OTHER))) {
            lines.add(Line.of(
                    "Beyond " + BoundedGroups.MAX_GROUPS + " groups, those with the least time are in "
                            + BoundedGroups.OTHER + ".",
                    Style.DIM));
        }
        return lines;
    }

    private TextTable<GroupRow> table(List<GroupRow> shown, TextLayout layout) {
        ShortNames names = ShortNames.among(
                rows.stream().flatMap(row -> Stream.of(row.name(), row.group())).toList());
        TextTable<GroupRow> table = new TextTable<>(shown);
        boolean severalNames = !GroupWindow.isKeptByModel(key)
                && rows.stream()
                                .map(GroupRow::name)
                                .filter(name -> !name.isEmpty())
                                .distinct()
                                .count()
                        > 1;
        if (severalNames) {
            table.column("name", Kind.NAME, row -> Line.of(names.of(row.name())));
        }
        if (isBySql()) {
            table.column("statement", Kind.TEXT, row -> Line.of(SqlSummary.of(row.group()), Style.NAME));
        } else {
            table.column(
                    key, Kind.NAME, row -> Line.of(row.group().isEmpty() ? "\"\"" : names.of(row.group()), Style.NAME));
        }
        table.column(
                "count",
                Kind.NUMBER,
                row -> Line.of((row.estimated() ? "~" : "")
                        + TextFormats.count(row.figures().count())));
        if (layout.width() >= (severalNames ? WIDE : NARROW)) {
            table.column("rate", Kind.NUMBER, row -> Line.of(TextFormats.rate(rate(row))));
        }
        table.duration("p50", row -> row.figures().p50Nanos())
                .column("p99", Kind.NUMBER, row -> TopView.p99(row.figures()))
                .column("err", Kind.NUMBER, row -> TopView.errors(row.figures()));
        if (layout.width() >= WIDE) {
            table.duration("total", row -> row.figures().totalNanos());
        }
        if (isBySql()) {
            return table;
        }
        if (rows.stream().anyMatch(row -> row.queriesPerSpan() > 0)) {
            table.column(
                    "sql",
                    Kind.NUMBER,
                    row -> row.queriesPerSpan() == 0 ? Line.of("-", Style.DIM) : Line.of(times(row.queriesPerSpan())));
        }
        table.column("time", Kind.NUMBER, row -> TimeBars.bar(row.time(), layout.width() >= WIDE ? 20 : 10, layout));
        return layout.width() < VERY_WIDE
                ? table
                : table.column(
                        "mostly",
                        Kind.TEXT,
                        row -> Line.of(row.time().describe().split(",", 2)[0], Style.DIM));
    }

    private boolean isBySql() {
        return key.equals(GroupWindow.SQL);
    }

    private double rate(GroupRow row) {
        return totals && elapsedNanos > 0
                ? row.figures().count() * 1e9 / elapsedNanos
                : row.figures().rate();
    }

    private static List<Line> callers(GroupRow row) {
        List<Line> lines = new ArrayList<>();
        for (StatementRow.Caller caller :
                row.callers().subList(0, Math.min(MAX_CALLERS, row.callers().size()))) {
            String times = caller.perRequest() == 0 ? "" : times(caller.perRequest()) + " x ";
            String at = caller.calls().lines().stream()
                    .limit(1)
                    .map(line -> " at " + ShortNames.among(List.of()).frame(line))
                    .collect(Collectors.joining());
            lines.add(Line.of(times + "in " + ShortNames.alone(caller.workload().label()) + at, Style.DIM));
        }
        if (row.callers().size() > MAX_CALLERS) {
            lines.add(Line.of("and in " + (row.callers().size() - MAX_CALLERS) + " more", Style.DIM));
        }
        return lines;
    }

    private static String times(double mean) {
        return String.format(Locale.ROOT, mean < 0.095 ? "%.2f" : mean < 9.95 ? "%.1f" : "%,.0f", mean)
                .replaceFirst("\\.0$", "");
    }

    private static List<String> routes(GroupRow row) {
        return row.callers().stream().map(caller -> caller.workload().name()).toList();
    }

    private static Map<String, Long> time(TimeShares shares) {
        Map<String, Long> nanos = new LinkedHashMap<>();
        shares.nanos().forEach((kind, each) -> nanos.put(kind.id(), each));
        return nanos;
    }
}
