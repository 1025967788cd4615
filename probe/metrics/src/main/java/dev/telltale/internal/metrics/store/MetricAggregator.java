package dev.telltale.internal.metrics.store;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.value.Floats;
import dev.telltale.internal.value.Throwables;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The handler of one metric: it adds each event to the series of its tag values. */
public final class MetricAggregator implements Handler, AutoCloseable {
    final MetricDefinition definition;
    final boolean fromConsole;
    private final @Nullable Predicate<Event> filter;
    private final @Nullable Function<Event, ? extends @Nullable Number> measure;
    private final UnitConversion conversion;
    private final Tag[] tags;
    /** By the value of the only tag, else by the list of values. */
    private final Map<Object, MetricSeries> series = new ConcurrentHashMap<>();

    private final LongAdder skipped = new LongAdder();
    private final AtomicBoolean warned = new AtomicBoolean();
    /** Takes every event without a look at its tags if there are none, and each new tag set once the cap is reached. */
    private volatile @Nullable MetricSeries rest;

    MetricAggregator(MetricDefinition definition, boolean fromConsole) {
        this.definition = definition;
        this.fromConsole = fromConsole;
        filter = definition.filter();
        measure = definition.measure();
        conversion = definition.conversion();
        tags = definition.tags().toArray(Tag[]::new);
        if (tags.length == 0) {
            rest = seriesOf(List.of());
        }
    }

    @Override
    public void handle(Event event) {
        try {
            if (filter != null && !filter.test(event)) {
                return;
            }
            double value = 1;
            if (measure != null) {
                Number measured = measure.apply(event);
                value = measured == null ? Double.NaN : conversion.apply(Floats.doubleValue(measured));
            }
            if (Double.isFinite(value)) {
                find(event).record(value);
            } else {
                skipped.increment();
            }
        } catch (RuntimeException e) {
            skipped.increment();
            if (!warned.getAndSet(true)) {
                Extensions.warn("The metric " + definition.name() + " skips events on which its functions throw. On "
                        + event.name() + ": " + Throwables.summary(e));
            }
        }
    }

    /** The probe calls this when a console's handler is detached. */
    @Override
    public void close() {
        MetricRegistry.forget(this);
    }

    /** The overflow series and then the busiest, up to a limit. */
    MetricSnapshot snapshot(int limit) {
        record Ranked(MetricSeries series, long count, boolean overflow) {}
        List<Ranked> all = series.values().stream()
                .map(one -> new Ranked(one, one.roughCount(), one.isOverflow()))
                .filter(one -> one.count > 0 || tags.length == 0)
                .sorted(Comparator.comparing(Ranked::overflow)
                        .thenComparingLong(Ranked::count)
                        .reversed())
                .toList();
        List<MetricSnapshot.Row> rows = all.stream()
                .limit(limit)
                .map(one -> new MetricSnapshot.Row(one.series, one.series.totals()))
                .sorted(Comparator.comparingLong(row -> -row.totals().count()))
                .toList();
        return new MetricSnapshot(definition, fromConsole, skipped.sum(), all.size() - rows.size(), rows);
    }

    private MetricSeries find(Event event) {
        if (tags.length == 1) {
            String value = tags[0].valueIn(event);
            MetricSeries known = series.get(value);
            return known != null ? known : admit(List.of(value));
        } else if (tags.length == 0) {
            return admit(List.of());
        }
        String[] values = new String[tags.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = tags[i].valueIn(event);
        }
        List<String> key = Arrays.asList(values);
        MetricSeries known = series.get(key);
        return known != null ? known : admit(key);
    }

    private MetricSeries admit(List<String> values) {
        MetricSeries overflow = rest;
        if (overflow != null) {
            return overflow;
        }
        // Halves of surrogate pairs all encode alike, and a reporter must not show two series with the same tags.
        List<String> encodable = values.stream()
                .map(value -> new String(value.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8))
                .toList();
        synchronized (series) {
            if (series.size() < definition.maxSeries() || series.containsKey(key(encodable))) {
                return seriesOf(encodable);
            }
            overflow = seriesOf(Collections.nCopies(tags.length, MetricSeries.OVERFLOW));
            rest = overflow;
            return overflow;
        }
    }

    private MetricSeries seriesOf(List<String> values) {
        return series.computeIfAbsent(key(values), key -> new MetricSeries(definition, values));
    }

    private static Object key(List<String> values) {
        return values.size() == 1 ? values.get(0) : values;
    }
}
