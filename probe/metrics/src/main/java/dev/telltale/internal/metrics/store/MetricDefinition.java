package dev.telltale.internal.metrics.store;

import dev.telltale.Event;
import dev.telltale.metrics.Metric;
import dev.telltale.metrics.Unit;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The validated, unchangeable settings of one metric.
 *
 * @param group the name that was asked for, which the three metrics of a span shorthand share
 * @param measure null for a counter
 * @param spanConversion used in place of {@code conversion} if the event turns out to be a span's prefix
 * @param bounds rising; empty for logarithmic buckets
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record MetricDefinition(
        String name,
        String group,
        Metric.Type type,
        String description,
        List<String> events,
        String measurement,
        @Nullable Function<Event, ? extends @Nullable Number> measure,
        @Nullable Predicate<Event> filter,
        List<Tag> tags,
        UnitConversion conversion,
        UnitConversion spanConversion,
        LogScale scale,
        double[] bounds,
        int maxSeries) {

    public String handlerId() {
        return "metric:" + name;
    }

    public boolean hasBuckets() {
        return type == Metric.Type.SUMMARY || type == Metric.Type.DISTRIBUTION;
    }

    public @Nullable Unit unit() {
        return conversion.unit();
    }

    /** The main value of a series. */
    public double value(SeriesTotals totals) {
        return switch (type) {
            case COUNTER -> (double) totals.count();
            case SUM -> totals.sum();
            case LAST_VALUE -> totals.last();
            case SUMMARY, DISTRIBUTION -> totals.quantile(0.5);
        };
    }
}
