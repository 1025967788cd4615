package dev.telltale.internal.ui.threads;

import dev.telltale.internal.client.profile.Usage;
import dev.telltale.internal.ui.chart.SeriesColor;
import dev.telltale.internal.ui.chart.TimeChart;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;

/** The heap, the pauses for garbage collection and the processor time, for each of the last seconds. */
final class UsageCharts extends HBox {
    private static final long SECOND_NANOS = 1_000_000_000;
    private static final int MAX_SECONDS = 120;
    private static final double MEGABYTE = 1 << 20;

    private final TimeChart heap = new TimeChart();
    private final TimeChart gc = new TimeChart();
    private final TimeChart cpu = new TimeChart();

    UsageCharts() {
        setId("threads-charts");
        getStyleClass().add("charts");
        getChildren().addAll(heap, gc, cpu);
        getChildren().forEach(chart -> HBox.setHgrow(chart, Priority.ALWAYS));
    }

    /** @param seconds oldest first */
    void show(List<Usage> seconds) {
        Usage last = seconds.isEmpty() ? Usage.NONE : seconds.get(seconds.size() - 1);
        String limit =
                last.heapMaxBytes() == 0 ? "" : ", at most " + megabytes((double) last.heapMaxBytes() / MEGABYTE);
        heap.show(
                "Heap" + limit,
                line("used", SeriesColor.PRIMARY, seconds, usage -> (double) usage.heapUsedBytes() / MEGABYTE),
                last.timeNanos(),
                UsageCharts::megabytes);
        gc.show(
                "GC, share of time",
                line("paused", SeriesColor.FOURTH, seconds, usage -> 100 * Math.min(1, usage.gcShare())),
                last.timeNanos(),
                UsageCharts::percent);
        cpu.show(
                "CPU, 100% is one core",
                line("used", SeriesColor.THIRD, seconds, usage -> 100 * usage.cores()),
                last.timeNanos(),
                UsageCharts::percent);
    }

    /** Leaves out the last second while it is short, because a share of a few milliseconds jumps about. */
    private static List<TimeChart.Line> line(
            String name, SeriesColor color, List<Usage> seconds, ToDoubleFunction<Usage> value) {
        long last = seconds.isEmpty() ? 0 : seconds.get(seconds.size() - 1).timeNanos() / SECOND_NANOS;
        long first = seconds.isEmpty() ? 0 : seconds.get(0).timeNanos() / SECOND_NANOS;
        double[] values = new double[(int) Math.max(1, Math.min(MAX_SECONDS, last - first + 1))];
        Arrays.fill(values, Double.NaN);
        for (Usage usage : seconds) {
            long age = last - usage.timeNanos() / SECOND_NANOS;
            boolean unfinished = age == 0 && seconds.size() > 1 && usage.sampledNanos() < SECOND_NANOS / 2;
            if (age >= 0 && age < values.length && !unfinished) {
                values[values.length - 1 - (int) age] = value.applyAsDouble(usage);
            }
        }
        return List.of(new TimeChart.Line(name, color, values));
    }

    private static String megabytes(double value) {
        return value < 9_999.5 ? Math.round(value) + " MB" : DisplayFormats.compact(value / 1_024) + " GB";
    }

    private static String percent(double value) {
        return (value < 10 ? DisplayFormats.compact(value) : String.valueOf(Math.round(value))) + "%";
    }
}
