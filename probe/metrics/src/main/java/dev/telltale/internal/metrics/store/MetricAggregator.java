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
    /** The length of the one name that the metric asks for, or 0. An event with a longer name is the ending of a span. */
    private final int exactNameLength;
    /** The key is the tag's value if there is one tag, and otherwise the list of values. */
    private final Map<Object, MetricSeries> series = new ConcurrentHashMap<>();

    private final LongAdder skipped = new LongAdder();
    private final AtomicBoolean warned = new AtomicBoolean();
    /** The only series of a metric without tags. With tags, it is the overflow series, once the cap is reached. */
    private volatile @Nullable MetricSeries fallback;

    private volatile boolean hasSpanFigures;

    MetricAggregator(MetricDefinition definition, boolean fromConsole) {
        this.definition = definition;
        this.fromConsole = fromConsole;
        filter = definition.filter();
        measure = definition.measure();
        conversion = definition.conversion();
        tags = definition.tags().toArray(Tag[]::new);
        String first = definition.events().get(0);
        exactNameLength = definition.events().size() == 1 && !first.contains("*") ? first.length() : 0;
        if (tags.length == 0) {
            fallback = seriesOf(List.of());
        }
    }

    @Override
    public void handle(Event event) {
        if (exactNameLength == 0 || event.name().length() == exactNameLength) {
            if (hasSpanFigures) {
                discardSpanFigures();
            }
            record(event, conversion);
        } else if (event.name().endsWith(".stop")) {
            if (!hasSpanFigures) {
                hasSpanFigures = true;
            }
            record(event, definition.spanConversion());
        }
    }

    /** An event has the same name as the span that was measured so far. The metric is about the event, so it starts again. */
    private void discardSpanFigures() {
        synchronized (series) {
            if (hasSpanFigures) {
                series.clear();
                skipped.reset();
                fallback = tags.length == 0 ? seriesOf(List.of()) : null;
                hasSpanFigures = false;
            }
        }
    }

    private void record(Event event, UnitConversion toUnit) {
        try {
            if (filter != null && !filter.test(event)) {
                return;
            }
            double value = 1;
            if (measure != null) {
                Number measured = measure.apply(event);
                value = measured == null ? Double.NaN : toUnit.apply(Floats.doubleValue(measured));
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
        MetricRegistry.unregister(this);
    }

    /** The overflow series and then the busiest, up to a limit. */
    MetricSnapshot snapshot(int limit) {
        record Ranked(MetricSeries series, long count, boolean overflow) {}
        List<Ranked> all = series.values().stream()
                .map(one -> new Ranked(one, one.approximateCount(), one.isOverflow()))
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
            return known != null ? known : findOrAdd(List.of(value));
        } else if (tags.length == 0) {
            return findOrAdd(List.of());
        }
        String[] values = new String[tags.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = tags[i].valueIn(event);
        }
        List<String> key = Arrays.asList(values);
        MetricSeries known = series.get(key);
        return known != null ? known : findOrAdd(key);
    }

    private MetricSeries findOrAdd(List<String> values) {
        MetricSeries overflow = fallback;
        if (overflow != null) {
            return overflow;
        }
        // Every unpaired surrogate is encoded as "?". Such values are merged here, so that no reporter shows two series
        // with the same tags.
        List<String> encodable = values.stream()
                .map(value -> new String(value.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8))
                .toList();
        synchronized (series) {
            if (series.size() < definition.maxSeries() || series.containsKey(key(encodable))) {
                return seriesOf(encodable);
            }
            overflow = seriesOf(Collections.nCopies(tags.length, MetricSeries.OVERFLOW));
            fallback = overflow;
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
