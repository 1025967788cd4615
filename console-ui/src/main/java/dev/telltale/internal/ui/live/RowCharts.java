package dev.telltale.internal.ui.live;

import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.chart.Histogram;
import dev.telltale.internal.ui.chart.SeriesColor;
import dev.telltale.internal.ui.chart.TimeChart;
import dev.telltale.internal.ui.chart.TimeChart.Line;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.DisplayFormats;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;

/** The charts of the selected row, and links to other views. */
final class RowCharts extends VBox {
    private final ViewContext context;
    private final Label name = Widgets.label("", "heading");
    private final Label about = Widgets.label("", "muted");
    private final TimeChart rate = new TimeChart();
    private final TimeChart latency = new TimeChart();
    private final Histogram histogram = new Histogram();
    private final Button traces = link("Traces", Feather.ALIGN_LEFT, row -> NavigationTarget.Traces.of(row.name()));
    private final Button failures = link(
            "Failures", Feather.X_OCTAGON, row -> new NavigationTarget.Traces(row.name(), 0, Long.MAX_VALUE, true));
    private @Nullable StatsRow shown;

    RowCharts(ViewContext context) {
        this.context = context;
        setId("live-charts");
        histogram.setId("live-histogram");
        about.setPrefWidth(0);
        about.setMaxWidth(Double.MAX_VALUE);
        HBox.setHgrow(about, Priority.ALWAYS);
        Button events =
                link("Events", Feather.LIST, row -> new NavigationTarget.Events(row.name() + (row.span() ? ".*" : "")));
        HBox charts = new HBox(rate, latency, histogram);
        charts.getStyleClass().add("charts");
        charts.getChildren().forEach(chart -> HBox.setHgrow(chart, Priority.ALWAYS));
        VBox.setVgrow(charts, Priority.ALWAYS);
        getChildren().addAll(Widgets.bar(name, about, failures, traces, events), charts);
    }

    void show(RowHistory detail, String description) {
        StatsRow row = detail.row();
        shown = row;
        name.setText(Text.escape(row.name()));
        about.setText((row.dropped() == 0 ? "" : DisplayFormats.count(row.dropped()) + " were counted, but not timed. ")
                + Text.escape(description));
        Widgets.showIf(traces, row.span());
        Widgets.showIf(failures, row.span() && row.errors() > 0);
        List<RowHistory.Second> seconds = detail.seconds();
        long last = seconds.isEmpty() ? 0 : seconds.get(seconds.size() - 1).timeNanos();
        List<Line> rates = new ArrayList<>();
        rates.add(line(row.span() ? "ended" : "events", SeriesColor.PRIMARY, seconds, RowHistory.Second::count));
        if (row.errors() > 0) {
            rates.add(line("failed", SeriesColor.DANGER, seconds, RowHistory.Second::errors));
        }
        rate.show("Per second", rates, last, DisplayFormats::compact);
        latency.show(
                "Latency",
                List.of(
                        line("p50", SeriesColor.PRIMARY, seconds, RowHistory.Second::p50Nanos),
                        line("p99", SeriesColor.SECOND, seconds, RowHistory.Second::p99Nanos)),
                last,
                nanos -> DisplayFormats.duration(Math.round(nanos)));
        histogram.show(
                "Distribution",
                row.span() ? "Click a bar to see its traces" : "Of the measurement \"duration\"",
                detail.histogram().stream().map(bucket -> bar(row, bucket)).toList());
        Widgets.showIf(latency, row.timed() > 0);
        Widgets.showIf(histogram, row.timed() > 0);
    }

    private Histogram.Bar bar(StatsRow row, RowHistory.Bucket bucket) {
        NavigationTarget place = new NavigationTarget.Traces(row.name(), bucket.fromNanos(), bucket.toNanos(), false);
        return Histogram.Bar.of(row, bucket, row.span() ? () -> context.go(place) : null);
    }

    private static Line line(
            String name, SeriesColor tone, List<RowHistory.Second> seconds, ToLongFunction<RowHistory.Second> of) {
        return new Line(
                name,
                tone,
                seconds.stream()
                        .mapToLong(of)
                        .mapToDouble(value -> value < 0 ? Double.NaN : value)
                        .toArray());
    }

    private Button link(String text, Ikon icon, Function<StatsRow, NavigationTarget> place) {
        return Widgets.button(text, icon, () -> {
            if (shown != null) {
                context.go(place.apply(shown));
            }
        });
    }
}
