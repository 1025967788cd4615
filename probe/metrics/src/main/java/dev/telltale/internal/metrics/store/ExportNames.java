package dev.telltale.internal.metrics.store;

import dev.telltale.metrics.Metric;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Metric names as Prometheus gets them. Prometheus allows the fewest characters of all reporters. Two metrics that
 * would share a name are refused when they are defined, because at a scrape the clash would make the whole page
 * invalid.
 */
public final class ExportNames {
    private static final Pattern CAMEL_CASE_BOUNDARY = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])");
    private static final Pattern SEPARATORS = Pattern.compile("[^a-z0-9]+");

    private ExportNames() {}

    /** The name in snake case, with the base unit. Counters and sums also get {@code _total}. */
    public static String family(MetricDefinition metric) {
        String name = snakeCase(metric.name());
        boolean grows = metric.type() == Metric.Type.COUNTER || metric.type() == Metric.Type.SUM;
        if (grows && name.endsWith("_total")) {
            name = name.substring(0, name.length() - "_total".length());
        }
        String unit = metric.unit() == null ? "" : UnitConversion.isTime(metric.unit()) ? "_seconds" : "_bytes";
        return name + (name.endsWith(unit) ? "" : unit) + (grows ? "_total" : "");
    }

    public static String label(String tag) {
        String label = snakeCase(tag);
        return label.equals("le") || label.equals("quantile") ? "tag_" + label : label;
    }

    /** Every name that the metric's samples have. */
    static List<String> all(MetricDefinition metric) {
        String family = family(metric);
        return metric.hasBuckets()
                ? List.of(family, family + "_bucket", family + "_sum", family + "_count")
                : List.of(family);
    }

    private static String snakeCase(String text) {
        StringBuilder ascii = new StringBuilder();
        CAMEL_CASE_BOUNDARY
                .matcher(text.replace("**", "all").replace("*", "any"))
                .replaceAll("_")
                .codePoints()
                .forEach(point ->
                        ascii.append(point < 128 ? Character.toString(point) : "u" + Integer.toHexString(point)));
        String name =
                SEPARATORS.matcher(ascii.toString().toLowerCase(Locale.ROOT)).replaceAll("_");
        return Character.isDigit(name.charAt(0)) ? "_" + name : name;
    }
}
