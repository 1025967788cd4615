package dev.telltale.internal.ui.metrics;

import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.reply.SeriesInfo;
import dev.telltale.internal.client.reply.SeriesInfo.Figure;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** How the dashboard writes a metric's series and figures. */
final class MetricLabels {
    private static final Map<String, Double> UNIT_NANOS = Map.of("ns", 1.0, "us", 1e3, "ms", 1e6, "s", 1e9);

    private MetricLabels() {}

    static String label(SeriesInfo series) {
        if (series.overflow()) {
            return "all others";
        }
        return series.tags().isEmpty()
                ? "all"
                : series.tags().values().stream().map(String::valueOf).collect(Collectors.joining(", "));
    }

    /** The figure for the list of metrics: the total of a counter or sum, or else the value of the busiest series. */
    static double headline(MetricInfo metric) {
        DoubleStream values = metric.series().stream().mapToDouble(series -> series.figure(Figure.VALUE));
        return metric.accumulates() ? values.sum() : values.findFirst().orElse(Double.NaN);
    }

    static String format(MetricInfo metric, double value) {
        String unit = metric.type().equals("counter") ? "" : metric.unit();
        Double nanos = UNIT_NANOS.get(unit);
        if (Double.isNaN(value)) {
            return DisplayFormats.NONE;
        } else if (nanos != null) {
            return (value < 0 ? "-" : "") + DisplayFormats.duration(Math.round(Math.abs(value) * nanos));
        } else if (unit.equals("B")) {
            return DisplayFormats.compact(value).replaceFirst("([kMGT]?)$", " $1B");
        }
        boolean whole = value == Math.rint(value) && Math.abs(value) < 1e9;
        return ((whole ? DisplayFormats.count((long) value) : DisplayFormats.compact(value)) + " " + unit).strip();
    }
}
