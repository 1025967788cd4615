package dev.telltale.internal.ui.metrics;

import dev.telltale.internal.client.event.ProgramRun;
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
            new KeyedTable<>("series-table", "Series", row -> row.series().key());
    private final List<KeyedTable<Row>.Column> percentiles = new ArrayList<>();
    private final KeyedTable<Row>.Column value;
    private @Nullable MetricEntry metric;
    private @Nullable ProgramRun source;

    private record Row(MetricEntry metric, MetricEntry.Series series) {}

    MetricPane(MetricHistory history, Node remove) {
        this.history = history;
        overTime.setId("metric-chart");
        histogram.setId("metric-histogram");
        table.text("Tags", 200, row -> row.series().label());
        table.number(
                "Events",
                96,
                row -> row.series().figure("count"),
                row -> DisplayFormats.count(row.series().fields().number("count")));
        value = figure("Value", "value", 120);
        percentiles.addAll(List.of(
                figure("p50", "p50", 84),
                figure("p90", "p90", 84),
                figure("p99", "p99", 84),
                figure("Max", "max", 84)));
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

    void show(@Nullable ProgramRun newSource, MetricEntry newMetric) {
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
        MetricEntry shown = metric;
        if (shown == null) {
            return;
        }
        Row row = table.selected();
        List<Line> lines = new ArrayList<>();
        String of = row == null || shown.fields().texts("tags").isEmpty()
                ? ""
                : ": " + Text.escape(row.series().label());
        if (row != null && shown.hasPercentiles()) {
            for (String figure : MetricHistory.PERCENTILES) {
                // The colours of p50 and p99 are those that they have in Live.
                int tone = figure.equals("value") ? 0 : figure.equals("p99") ? 1 : 2;
                lines.add(line(figure.equals("value") ? "p50" : figure, tone, row, figure));
            }
        } else if (row != null) {
            lines.add(line(row.series().label(), 0, row, "value"));
            shown.series().stream()
                    .filter(other -> !other.key().equals(row.series().key()))
                    .limit(MAX_LINES - 1)
                    .forEach(other -> lines.add(line(other.label(), lines.size(), new Row(shown, other), "value")));
        }
        String title =
                shown.accumulates() ? "Per second" : shown.hasPercentiles() ? "Percentiles so far" + of : "Value";
        overTime.show(title, lines, history.lastSecondNanos(), shown::format);
        Widgets.showIf(histogram, shown.type().equals("distribution"));
        histogram.show(
                "Distribution" + of,
                row == null ? "No values yet" : "Point at a bar for its count",
                row == null ? List.of() : bars(row));
    }

    private Line line(String label, int index, Row row, String figure) {
        return new Line(
                Text.escape(label),
                SeriesColor.series(index),
                history.values(source, row.metric(), row.series(), figure));
    }

    private static List<Histogram.Bar> bars(Row row) {
        double[] bounds = MetricEntry.numbers(row.metric().fields(), "bounds");
        double[] counts = MetricEntry.numbers(row.series().fields(), "buckets");
        List<Histogram.Bar> bars = new ArrayList<>();
        for (int i = 0; i < counts.length && i <= bounds.length; i++) {
            String low = i == 0 ? "" : row.metric().format(bounds[i - 1]);
            String high = i == bounds.length ? "" : row.metric().format(bounds[i]);
            String range = low.isEmpty() ? "Up to " + high : high.isEmpty() ? "Over " + low : low + " to " + high;
            bars.add(new Histogram.Bar(low, range, (long) counts[i], SeriesColor.PRIMARY, null));
        }
        return bars;
    }

    private KeyedTable<Row>.Column figure(String title, String key, double width) {
        return table.number(
                title,
                width,
                row -> row.series().figure(key),
                row -> row.metric().format(row.series().figure(key)));
    }

    private static String describe(MetricEntry metric) {
        long skipped = metric.fields().number("skipped");
        long omitted = metric.fields().number("omitted");
        List<String> tags = metric.fields().texts("tags");
        String description = metric.fields().text("description");
        return (description.isEmpty()
                        ? "From " + String.join(", ", metric.fields().texts("events"))
                        : description)
                + (tags.isEmpty() ? "" : " · by " + String.join(", ", tags))
                + (skipped == 0 ? "" : " · " + DisplayFormats.count(skipped, "event") + " skipped")
                + (omitted == 0
                        ? ""
                        : " · " + DisplayFormats.count(omitted) + " more series, which the command \"metrics\" lists");
    }
}
