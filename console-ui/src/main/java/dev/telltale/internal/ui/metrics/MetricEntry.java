package dev.telltale.internal.ui.metrics;

import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One entry of the state topic {@code metrics}, which docs/metrics.md defines. */
record MetricEntry(Message fields) {
    static final String TOPIC = "metrics";

    private static final Map<String, Double> UNIT_NANOS = Map.of("ns", 1.0, "us", 1e3, "ms", 1e6, "s", 1e9);

    /** The figures of one set of tag values. */
    record Series(Message fields) {
        String label() {
            Map<String, ?> tags = fields.object("tags").fields();
            return fields.flag("overflow")
                    ? "all others"
                    : tags.isEmpty()
                            ? "all"
                            : tags.values().stream().map(String::valueOf).collect(Collectors.joining(", "));
        }

        Object key() {
            return fields.object("tags");
        }

        /** NaN where there is none. */
        double figure(String key) {
            return fields.fields().get(key) instanceof Number number ? number.doubleValue() : Double.NaN;
        }
    }

    static List<MetricEntry> listOf(Message state) {
        return state.objects("value").stream().map(MetricEntry::new).toList();
    }

    static double[] numbers(Message holder, String key) {
        return holder.fields().get(key) instanceof List<?> list
                ? list.stream()
                        .mapToDouble(each -> each instanceof Number number ? number.doubleValue() : 0)
                        .toArray()
                : new double[0];
    }

    String name() {
        return fields.text("name");
    }

    String type() {
        return fields.text("type");
    }

    List<Series> series() {
        return fields.objects("series").stream().map(Series::new).toList();
    }

    /** Whether its value only adds up, so that its change is what is worth a chart. */
    boolean accumulates() {
        return type().equals("counter") || type().equals("sum");
    }

    boolean hasPercentiles() {
        return type().equals("summary") || type().equals("distribution");
    }

    /** The total, or else the value of the busiest series. */
    double headline() {
        return accumulates()
                ? series().stream()
                        .mapToDouble(series -> series.figure("value"))
                        .sum()
                : series().stream()
                        .mapToDouble(series -> series.figure("value"))
                        .findFirst()
                        .orElse(Double.NaN);
    }

    String format(double value) {
        String unit = type().equals("counter") ? "" : fields.text("unit");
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
