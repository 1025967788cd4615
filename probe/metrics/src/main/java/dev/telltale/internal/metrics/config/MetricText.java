package dev.telltale.internal.metrics.config;

import dev.telltale.internal.extension.EventFilter;
import dev.telltale.internal.metrics.store.MetricDraft;
import dev.telltale.internal.metrics.store.Tag;
import dev.telltale.internal.metrics.store.UnitConversion;
import dev.telltale.metrics.Metric;
import dev.telltale.metrics.Unit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes a metric from text settings, which are the same in a file and in a console. */
public final class MetricText {
    public static final String SETTINGS = "tags, where, drop, unit, buckets, error, maxSeries, description";
    private static final Pattern WITH_UNIT = Pattern.compile("(.*[\\d.])\\s*(\\p{Alpha}+)");

    private MetricText() {}

    /** Null for the span shorthand. */
    public static Metric.@Nullable Type type(String text) {
        return switch (text.toLowerCase(Locale.ROOT).replace("_", "").replace("-", "")) {
            case "counter" -> Metric.Type.COUNTER;
            case "sum" -> Metric.Type.SUM;
            case "lastvalue" -> Metric.Type.LAST_VALUE;
            case "summary" -> Metric.Type.SUMMARY;
            case "distribution" -> Metric.Type.DISTRIBUTION;
            case "span" -> null;
            default ->
                throw TextOptions.invalid("The type", text, "counter, sum, last_value, summary, distribution or span");
        };
    }

    /** @param source the event of a counter, the prefix of a span, and else {@code EVENT.MEASUREMENT} */
    public static MetricDraft draft(Metric.@Nullable Type type, String source) {
        if (type == null) {
            return MetricDraft.span(source);
        } else if (type == Metric.Type.COUNTER) {
            return MetricDraft.counter(source);
        }
        int dot = source.lastIndexOf('.');
        if (dot <= 0 || dot == source.length() - 1) {
            throw new IllegalArgumentException("\"" + source
                    + "\" names no measurement. Write EVENT.MEASUREMENT, such as shop.db.query.stop.duration.");
        }
        return MetricDraft.of(type, source.substring(0, dot), source.substring(dot + 1));
    }

    public static void apply(TextOptions options, MetricDraft draft) {
        options.list("tags").forEach(key -> draft.tag(Tag.ofMetadata(key)));
        options.text("where").map(EventFilter::parse).ifPresent(draft::keep);
        options.text("drop").map(EventFilter::parse).ifPresent(filter -> draft.keep(filter.negate()));
        options.text("unit").ifPresent(text -> unit(text, draft));
        if (options.text("buckets").isPresent()) {
            draft.bounds(options.list("buckets").stream()
                    .mapToDouble(bound -> bound(bound, draft.unit()))
                    .toArray());
        }
        options.fraction("error").ifPresent(draft::relativeError);
        options.whole("maxSeries").ifPresent(draft::maxSeries);
        options.text("description").ifPresent(draft::description);
    }

    /**
     * The text is {@code FROM:TO}, or one unit. A span's duration is converted to that unit. For any other measurement,
     * it says what unit the values have.
     */
    private static void unit(String text, MetricDraft draft) {
        int colon = text.indexOf(':');
        Unit to = UnitConversion.parseUnit(text.substring(colon + 1));
        Unit known = draft.unit();
        draft.unit(colon >= 0 ? UnitConversion.parseUnit(text.substring(0, colon)) : known != null ? known : to, to);
    }

    private static double bound(String text, @Nullable Unit unit) {
        Matcher parts = WITH_UNIT.matcher(text);
        if (!parts.matches()) {
            return TextOptions.parseDecimal("A bound", text);
        } else if (unit == null) {
            throw new IllegalArgumentException("The bound " + text
                    + " has a unit, but the measurement's own is not known. Set unit, or give plain numbers.");
        }
        return UnitConversion.between(UnitConversion.parseUnit(parts.group(2)), unit)
                .apply(TextOptions.parseDecimal("A bound", parts.group(1)));
    }
}
