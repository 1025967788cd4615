package dev.telltale.internal.metrics.store;

import dev.telltale.metrics.Metric;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The figures of one set of tag values. It starts with one stripe, and gets more only when threads collide. A thread
 * that finds a stripe in use tries another and does not wait.
 */
public final class MetricSeries {
    public static final String OVERFLOW = "<overflow>";
    private static final int MAX_STRIPES =
            Math.min(16, 4 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()));

    private final MetricDefinition definition;
    private final List<String> tagValues;
    private final boolean overflow;
    private final boolean keepsLast;
    private volatile SeriesStripe[] stripes;
    private volatile double last = Double.NaN;
    /** Spreads threads over the stripes. It changes at each collision, until each busy thread has its own stripe. */
    private int salt = 0x9e3779b9;

    MetricSeries(MetricDefinition definition, List<String> tagValues) {
        this.definition = definition;
        this.tagValues = tagValues;
        this.overflow = !tagValues.isEmpty() && tagValues.stream().allMatch(OVERFLOW::equals);
        this.keepsLast = definition.type() == Metric.Type.LAST_VALUE;
        this.stripes = new SeriesStripe[] {new SeriesStripe(definition)};
    }

    public Map<String, String> tags() {
        Map<String, String> tags = new LinkedHashMap<>();
        for (int i = 0; i < tagValues.size(); i++) {
            tags.put(definition.tags().get(i).key(), tagValues.get(i));
        }
        return tags;
    }

    public boolean isOverflow() {
        return overflow;
    }

    @SuppressWarnings("ThreadPriorityCheck") // This is reached only when every stripe is held by a descheduled thread.
    void record(double value) {
        if (keepsLast) {
            last = value;
        }
        int home = ((int) Thread.currentThread().getId() * salt) >>> 24;
        for (int attempt = 0; ; attempt++) {
            SeriesStripe[] all = stripes;
            if (all[(home + attempt) & (all.length - 1)].tryAdd(value)) {
                return;
            } else if (all.length < MAX_STRIPES) {
                grow(all.length);
            } else if (attempt == 0) {
                salt = ThreadLocalRandom.current().nextInt() | 1;
            } else if (attempt >= all.length) {
                Thread.yield();
            }
        }
    }

    private synchronized void grow(int seenLength) {
        SeriesStripe[] old = stripes;
        if (old.length == seenLength) {
            SeriesStripe[] more = new SeriesStripe[2 * seenLength];
            Arrays.setAll(more, i -> i < seenLength ? old[i] : new SeriesStripe(definition));
            stripes = more;
        }
    }

    long approximateCount() {
        long count = 0;
        for (SeriesStripe stripe : stripes) {
            count += stripe.approximateCount();
        }
        return count;
    }

    SeriesTotals totals() {
        SeriesStripe total = new SeriesStripe(definition);
        for (SeriesStripe stripe : stripes) {
            stripe.addTo(total);
        }
        return total.toTotals(last);
    }
}
