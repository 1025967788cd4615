package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.reply.SeriesInfo;
import dev.telltale.internal.client.reply.SeriesInfo.Figure;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.text.Bars;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.Column.Kind;
import dev.telltale.internal.repl.view.TextTable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Metrics as a table, with a row for each series. */
final class MetricTable {
    private static final Map<String, Double> UNIT_NANOS = Map.of("ns", 1.0, "us", 1e3, "ms", 1e6, "s", 1e9);
    private static final int SHAPE_COLUMNS = 16;
    /** On a narrower screen the shape would cut names and tags short. */
    private static final int WIDTH_FOR_SHAPE = 110;

    /** A metric and the name of its program. */
    record ProgramMetric(String program, MetricInfo metric) {
        String name() {
            return metric.name();
        }
    }

    record Row(String program, MetricInfo metric, SeriesInfo series) {}

    private MetricTable() {}

    static TextTable<Row> of(List<ProgramMetric> metrics, CommandContext context) {
        List<Row> rows = new ArrayList<>();
        for (ProgramMetric listed : metrics) {
            List<SeriesInfo> series = listed.metric().series();
            (series.isEmpty() ? List.of(SeriesInfo.empty(listed.metric())) : series)
                    .forEach(one -> rows.add(new Row(listed.program(), listed.metric(), one)));
            warnOfGaps(listed, context);
        }
        TextTable<Row> table = new TextTable<>(rows);
        if (metrics.stream().map(ProgramMetric::program).distinct().count() > 1) {
            table.column("program", Kind.TEXT, row -> Line.of(row.program));
        }
        TextLayout layout = context.screen().layout();
        table.name("name", row -> row.metric.name())
                .key("type", row -> row.metric.type())
                .column("type", Kind.NAME, row -> Line.of(row.metric.type(), Style.DIM))
                .key("tags", row -> row.series.tags())
                .column("tags", Kind.NAME, MetricTable::tags)
                .count("count", row -> row.series.count())
                .column(
                        "value",
                        Kind.NUMBER,
                        row -> row.series.figures().containsKey(Figure.VALUE)
                                ? figure(row, Figure.VALUE)
                                : Line.of("-", Style.DIM))
                .column("p99", Kind.NUMBER, row -> figure(row, Figure.P99))
                .column("max", Kind.NUMBER, row -> figure(row, Figure.MAX))
                .column("shape", Kind.TEXT, row -> layout.width() < WIDTH_FOR_SHAPE ? new Line() : shape(row, layout))
                .key("unit", row -> row.metric.unit())
                .key("overflow", row -> row.series.overflow());
        for (Figure figure : Figure.values()) {
            table.key(figure.key(), row -> row.series.figures().get(figure));
        }
        return table.key("buckets", row -> row.series.buckets())
                .key("bounds", row -> row.metric.bounds())
                .key("program", Row::program);
    }

    /**
     * Formats a time as other commands do. Any other value gets four significant digits, or all the digits before the
     * point, and its unit.
     */
    static String format(double value, String unit) {
        Double nanos = UNIT_NANOS.get(unit);
        if (nanos != null && Math.abs(value * nanos) < Long.MAX_VALUE) {
            return (value < 0 ? "-" : "") + TextFormats.duration(Math.round(Math.abs(value * nanos)));
        }
        double size = Math.abs(value);
        String number;
        if (!Double.isFinite(value) || size >= 1e15 || (size > 0 && size < 1e-4)) {
            number = String.format(Locale.ROOT, "%.3e", value);
        } else if (size >= 1_000) {
            number = TextFormats.count(Math.round(value));
        } else {
            number = BigDecimal.valueOf(value)
                    .round(new MathContext(4))
                    .stripTrailingZeros()
                    .toPlainString();
        }
        return unit.isEmpty() ? number : number + " " + unit;
    }

    private static void warnOfGaps(ProgramMetric listed, CommandContext context) {
        MetricInfo metric = listed.metric();
        if (metric.skipped() > 0) {
            context.warn(listed.name() + " skipped " + TextFormats.count(metric.skipped(), "event")
                    + (metric.measurement().isEmpty() ? "" : " with no usable \"" + metric.measurement() + "\"")
                    + ". To list its fields: `describe "
                    + String.join(" ", metric.events().stream().limit(1).toList()) + "`");
        }
        if (metric.omitted() > 0) {
            context.warn(
                    listed.name() + " has " + TextFormats.count(metric.omitted()) + " more series, all less busy.");
        }
    }

    private static Line tags(Row row) {
        if (row.series.overflow()) {
            return Line.of("<overflow>", Style.WARNING);
        }
        return Line.of(row.series.tags().entrySet().stream()
                .map(tag -> tag.getKey() + "=" + TextFormats.value(tag.getValue()))
                .collect(Collectors.joining(" ")));
    }

    private static Line figure(Row row, Figure figure) {
        double value = row.series.figure(figure);
        return Double.isNaN(value) ? new Line() : Line.of(format(value, row.metric.unit()));
    }

    /** The buckets, with neighbours added together where there are too many. */
    private static Line shape(Row row, TextLayout layout) {
        List<Number> buckets = row.series.buckets();
        if (buckets == null || buckets.isEmpty() || row.series.count() == 0) {
            return new Line();
        }
        int step = (buckets.size() + SHAPE_COLUMNS - 1) / SHAPE_COLUMNS;
        long[] columns = new long[(buckets.size() + step - 1) / step];
        for (int i = 0; i < buckets.size(); i++) {
            columns[i / step] += buckets.get(i).longValue();
        }
        return Line.of(Bars.spark(columns, columns.length, layout), Style.BAR);
    }
}
