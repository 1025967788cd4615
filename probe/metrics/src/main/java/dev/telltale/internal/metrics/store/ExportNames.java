package dev.telltale.internal.metrics.store;

import dev.telltale.metrics.Metric;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Names as Prometheus gets them. They are the narrowest of any reporter's, so two metrics that would share one are refused
 * when they are defined, and not at a scrape, where the clash would spoil the whole page.
 */
public final class ExportNames {
    private static final Pattern HUMP = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])");
    private static final Pattern SEPARATORS = Pattern.compile("[^a-z0-9]+");

    private ExportNames() {}

    /** In snake case, with the base unit and, for what only grows, {@code _total}. */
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
        HUMP.matcher(text.replace("**", "all").replace("*", "any"))
                .replaceAll("_")
                .codePoints()
                .forEach(point ->
                        ascii.append(point < 128 ? Character.toString(point) : "u" + Integer.toHexString(point)));
        String name =
                SEPARATORS.matcher(ascii.toString().toLowerCase(Locale.ROOT)).replaceAll("_");
        return Character.isDigit(name.charAt(0)) ? "_" + name : name;
    }
}
