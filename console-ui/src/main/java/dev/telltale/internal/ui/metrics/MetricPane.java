package dev.telltale.internal.ui.metrics;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.reply.SeriesInfo;
import dev.telltale.internal.client.reply.SeriesInfo.Figure;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.chart.Histogram;
import dev.telltale.internal.ui.chart.SeriesColor;
import dev.telltale.internal.ui.chart.TimeChart;
import dev.telltale.internal.ui.chart.TimeChart.Line;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.KeyedTable;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** One metric: the charts that suit its type, over a row for each set of tag values. */
final class MetricPane extends VBox {
    private static final int MAX_LINES = 5;

    private final MetricHistory history;
    private final Label name = Widgets.label("", "heading");
    private final Label about = Widgets.paragraph("", "muted");
    private final TimeChart overTime = new TimeChart();
    private final Histogram histogram = new Histogram();
    private final KeyedTable<Row> table =
            new KeyedTable<>("series-table", "Series", row -> row.series().tags());
    private final List<KeyedTable<Row>.Column> percentiles = new ArrayList<>();
    private final KeyedTable<Row>.Column value;
    private @Nullable MetricInfo metric;
    private @Nullable ProgramRun source;

    private record Row(MetricInfo metric, SeriesInfo series) {}

    MetricPane(MetricHistory history, Node remove) {
        this.history = history;
        overTime.setId("metric-chart");
        histogram.setId("metric-histogram");
        table.text("Tags", 200, row -> MetricLabels.label(row.series()));
        table.number(
                "Events",
                96,
                row -> (double) row.series().count(),
                row -> DisplayFormats.count(row.series().count()));
        value = figure("Value", Figure.VALUE, 120);
        percentiles.addAll(List.of(
                figure("p50", Figure.P50, 84),
                figure("p90", Figure.P90, 84),
                figure("p99", Figure.P99, 84),
                figure("Max", Figure.MAX, 84)));
        table.node().setPlaceholder(Widgets.label("No event has been recorded yet.", "muted"));
        table.node().setPrefHeight(170);
        table.onSelect(this::draw);
        HBox charts = new HBox(overTime, histogram);
        charts.getStyleClass().add("charts");
        charts.getChildren().forEach(chart -> HBox.setHgrow(chart, Priority.ALWAYS));
        setVgrow(charts, Priority.ALWAYS);
        setVgrow(table.node(), Priority.ALWAYS);
        VBox title = new VBox(2, name, about);
        title.setPrefWidth(0);
        HBox.setHgrow(title, Priority.ALWAYS);
        getChildren().addAll(Widgets.bar(title, remove), charts, table.node());
    }

    void show(@Nullable ProgramRun newSource, MetricInfo newMetric) {
        source = newSource;
        metric = newMetric;
        name.setText(Text.escape(newMetric.name()));
        about.setText(Text.escape(describe(newMetric)));
        value.setVisible(!newMetric.hasPercentiles() && !newMetric.type().equals("counter"));
        percentiles.forEach(column -> column.setVisible(newMetric.hasPercentiles()));
        table.update(newMetric.series().stream()
                .map(series -> new Row(newMetric, series))
                .toList());
        table.selectFirstIfNone();
        draw();
    }

    private void draw() {
        MetricInfo shown = metric;
        if (shown == null) {
            return;
        }
        Row row = table.selected();
        List<Line> lines = new ArrayList<>();
        String of = row == null || shown.tags().isEmpty() ? "" : ": " + Text.escape(MetricLabels.label(row.series()));
        if (row != null && shown.hasPercentiles()) {
            for (Figure figure : MetricHistory.PERCENTILES) {
                // The colours of p50 and p99 are those that they have in Live.
                int tone = figure == Figure.VALUE ? 0 : figure == Figure.P99 ? 1 : 2;
                lines.add(line(figure == Figure.VALUE ? "p50" : figure.key(), tone, row, figure));
            }
        } else if (row != null) {
            lines.add(line(MetricLabels.label(row.series()), 0, row, Figure.VALUE));
            shown.series().stream()
                    .filter(other -> !other.tags().equals(row.series().tags()))
                    .limit(MAX_LINES - 1)
                    .forEach(other -> lines.add(
                            line(MetricLabels.label(other), lines.size(), new Row(shown, other), Figure.VALUE)));
        }
        String title =
                shown.accumulates() ? "Per second" : shown.hasPercentiles() ? "Percentiles so far" + of : "Value";
        overTime.show(title, lines, history.lastSecondNanos(), number -> MetricLabels.format(shown, number));
        Widgets.showIf(histogram, shown.type().equals("distribution"));
        histogram.show(
                "Distribution" + of,
                row == null ? "No values yet" : "Point at a bar for its count",
                row == null ? List.of() : bars(row));
    }

    private Line line(String label, int index, Row row, Figure figure) {
        return new Line(
                Text.escape(label),
                SeriesColor.series(index),
                history.values(source, row.metric(), row.series(), figure));
    }

    private static List<Histogram.Bar> bars(Row row) {
        double[] bounds = numbers(row.metric().bounds());
        double[] counts = numbers(row.series().buckets());
        List<Histogram.Bar> bars = new ArrayList<>();
        for (int i = 0; i < counts.length && i <= bounds.length; i++) {
            String low = i == 0 ? "" : MetricLabels.format(row.metric(), bounds[i - 1]);
            String high = i == bounds.length ? "" : MetricLabels.format(row.metric(), bounds[i]);
            String range = low.isEmpty() ? "Up to " + high : high.isEmpty() ? "Over " + low : low + " to " + high;
            bars.add(new Histogram.Bar(low, range, (long) counts[i], SeriesColor.PRIMARY, null));
        }
        return bars;
    }

    private KeyedTable<Row>.Column figure(String title, Figure figure, double width) {
        return table.number(
                title,
                width,
                row -> row.series().figure(figure),
                row -> MetricLabels.format(row.metric(), row.series().figure(figure)));
    }

    private static double[] numbers(@Nullable List<Number> list) {
        return list == null
                ? new double[0]
                : list.stream().mapToDouble(Number::doubleValue).toArray();
    }

    private static String describe(MetricInfo metric) {
        long skipped = metric.skipped();
        long omitted = metric.omitted();
        List<String> tags = metric.tags();
        String description = metric.description();
        return (description.isEmpty() ? "From " + String.join(", ", metric.events()) : description)
                + (tags.isEmpty() ? "" : " · by " + String.join(", ", tags))
                + (skipped == 0 ? "" : " · " + DisplayFormats.count(skipped, "event") + " skipped")
                + (omitted == 0
                        ? ""
                        : " · " + DisplayFormats.count(omitted) + " more series, which the command \"metrics\" lists");
    }
}
