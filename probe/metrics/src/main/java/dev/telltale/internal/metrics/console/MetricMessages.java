package dev.telltale.internal.metrics.console;

import dev.telltale.internal.metrics.store.MetricDefinition;
import dev.telltale.internal.metrics.store.MetricRegistry;
import dev.telltale.internal.metrics.store.MetricSnapshot;
import dev.telltale.internal.metrics.store.SeriesTotals;
import dev.telltale.internal.metrics.store.Tag;
import dev.telltale.internal.metrics.store.UnitConversion;
import dev.telltale.metrics.Metric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Metrics as the plain values that docs/metrics.md lists. */
final class MetricMessages {
    private static final int STATE_SERIES_EACH = 20;
    private static final int STATE_SERIES = 200;
    private static final int REPLY_SERIES = 5_000;
    private static final int MAX_BOUNDS = 64;

    private MetricMessages() {}

    /**
     * The state is built twice a second on the drain thread and goes into recordings, so it has only the busiest
     * series.
     */
    static @Nullable List<Map<String, @Nullable Object>> state() {
        int metrics = MetricRegistry.size();
        return metrics == 0
                ? null
                : MetricRegistry.snapshots(Math.max(1, Math.min(STATE_SERIES_EACH, STATE_SERIES / metrics)))
                        .map(MetricMessages::metric)
                        .toList();
    }

    static List<Map<String, @Nullable Object>> all() {
        List<Integer> sizes =
                MetricRegistry.snapshots(0).map(MetricSnapshot::omitted).toList();
        int each = REPLY_SERIES;
        while (seriesWithin(each, sizes) > REPLY_SERIES) {
            each = each * 9 / 10;
        }
        return MetricRegistry.snapshots(each).map(MetricMessages::metric).toList();
    }

    static List<Map<String, @Nullable Object>> of(List<MetricDefinition> definitions) {
        Set<String> names = definitions.stream().map(MetricDefinition::name).collect(Collectors.toSet());
        return MetricRegistry.snapshots(1)
                .filter(snapshot -> names.contains(snapshot.definition().name()))
                .map(MetricMessages::metric)
                .toList();
    }

    private static int seriesWithin(int each, List<Integer> sizes) {
        return sizes.stream().mapToInt(size -> Math.min(size, each)).sum();
    }

    private static Map<String, @Nullable Object> metric(MetricSnapshot snapshot) {
        MetricDefinition definition = snapshot.definition();
        Map<String, @Nullable Object> message = new LinkedHashMap<>();
        message.put("name", definition.name());
        message.put("type", definition.type().name().toLowerCase(Locale.ROOT));
        message.put("description", definition.description());
        message.put("events", definition.events());
        message.put("measurement", definition.measurement());
        message.put("unit", UnitConversion.symbol(definition.unit()));
        message.put("tags", definition.tags().stream().map(Tag::key).toList());
        message.put("console", snapshot.fromConsole());
        message.put("skipped", snapshot.skipped());
        message.put("omitted", snapshot.omitted());
        double[] bounds = definition.type() == Metric.Type.DISTRIBUTION ? snapshot.bounds(MAX_BOUNDS) : null;
        if (bounds != null) {
            List<@Nullable Number> numbers = new ArrayList<>();
            Arrays.stream(bounds).forEach(bound -> numbers.add(number(bound)));
            message.put("bounds", numbers);
        }
        message.put(
                "series",
                snapshot.rows().stream()
                        .map(row -> series(definition, row, bounds))
                        .toList());
        return message;
    }

    private static Map<String, @Nullable Object> series(
            MetricDefinition definition, MetricSnapshot.Row row, double @Nullable [] bounds) {
        SeriesTotals totals = row.totals();
        Map<String, @Nullable Object> message = new LinkedHashMap<>();
        message.put("tags", row.series().tags());
        message.put("overflow", row.series().isOverflow());
        message.put("value", number(definition.value(totals)));
        message.put("count", totals.count());
        if (definition.hasBuckets() && totals.count() > 0) {
            message.put("sum", number(totals.sum()));
            message.put("min", number(totals.min()));
            message.put("max", number(totals.max()));
            message.put("p50", number(totals.quantile(0.5)));
            message.put("p90", number(totals.quantile(0.9)));
            message.put("p99", number(totals.quantile(0.99)));
        }
        if (bounds != null) {
            message.put(
                    "buckets", Arrays.stream(totals.countsBy(bounds)).boxed().toList());
        }
        return message;
    }

    /** Whole numbers are written without a point or an exponent. */
    private static @Nullable Number number(double value) {
        if (!Double.isFinite(value)) {
            return null;
        } else if (value == Math.rint(value) && Math.abs(value) < 0x1p63) {
            return Long.valueOf((long) value);
        }
        return Double.valueOf(value);
    }
}
