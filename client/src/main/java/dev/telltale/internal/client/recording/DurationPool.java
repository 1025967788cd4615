package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Durations that have a row's histogram, median, p99, maximum and, as nearly as those allow, its total. They stand in for
 * the events of the row whose records are gone.
 */
final class DurationPool {
    private static final int STEPS = 8;

    private final NavigableMap<Long, Long> counts = new TreeMap<>();
    private final NavigableSet<Long> figures = new TreeSet<>();
    private long size;

    /** A run of durations between two values that are known. */
    private record Stretch(long lowNanos, long highNanos, long count) {}

    DurationPool(RowHistory detail) {
        StatsRow row = detail.row();
        // The durations whose rank is known: the ends of the bars, and the row's own figures.
        NavigableMap<Long, Long> knownByRank = new TreeMap<>();
        knownByRank.put((row.timed() + 1) / 2, row.p50Nanos());
        knownByRank.put((row.timed() * 99 + 99) / 100, row.p99Nanos());
        knownByRank.put(row.timed(), row.maxNanos());
        figures.addAll(knownByRank.values());
        List<Stretch> stretches = new ArrayList<>();
        long rank = 0;
        for (RowHistory.Bucket bar : detail.histogram()) {
            long low = bar.fromNanos();
            long last = rank + bar.count();
            for (Map.Entry<Long, Long> pin :
                    knownByRank.subMap(rank, false, last, true).entrySet()) {
                stretches.add(new Stretch(Math.min(low, pin.getValue()), pin.getValue(), pin.getKey() - rank - 1));
                stretches.add(new Stretch(pin.getValue(), pin.getValue(), 1));
                rank = pin.getKey();
                low = pin.getValue();
            }
            // A histogram rounds up by as much as 1%, which must not carry a duration into the next bar.
            stretches.add(new Stretch(
                    low,
                    Math.max(low, Math.min(row.maxNanos(), bar.toNanos() - 1 - bar.toNanos() / 100)),
                    last - rank));
            rank = last;
        }
        double least = stretches.stream()
                .mapToDouble(each -> (double) each.lowNanos * each.count)
                .sum();
        double most = stretches.stream()
                .mapToDouble(each -> (double) each.highNanos * each.count)
                .sum();
        double position = Math.max(0, Math.min(1, (row.totalNanos() - least) / Math.max(1, most - least)));
        stretches.forEach(stretch -> fill(stretch, position));
    }

    long size() {
        return size;
    }

    /** Removes the stand-in for a real duration. It lies on the same side of the p50, p99 and maximum, so those do not change. */
    void remove(long nanos) {
        long below = Objects.requireNonNullElse(figures.lower(nanos), -1L);
        long above = Objects.requireNonNullElse(figures.ceiling(nanos), Long.MAX_VALUE);
        NavigableMap<Long, Long> between =
                counts.subMap(below, false, above, nanos == above || counts.getOrDefault(above, 0L) > 1);
        if (size > 0) {
            takeNearest(between.isEmpty() ? counts : between, nanos, 1, new HashMap<>());
        }
    }

    /** Takes out the durations nearest to one, and adds them to {@code taken}. */
    void take(long nanos, long wanted, Map<Long, Long> taken) {
        for (long left = Math.min(wanted, size); left > 0; ) {
            left -= takeNearest(counts, nanos, left, taken);
        }
    }

    private long takeNearest(NavigableMap<Long, Long> from, long nanos, long most, Map<Long, Long> taken) {
        Map.Entry<Long, Long> below = from.floorEntry(nanos);
        Map.Entry<Long, Long> above = from.ceilingEntry(nanos);
        Map.Entry<Long, Long> nearest = Objects.requireNonNull(
                below == null || (above != null && above.getKey() - nanos < nanos - below.getKey()) ? above : below);
        long some = Math.min(most, nearest.getValue());
        counts.compute(nearest.getKey(), (key, count) -> nearest.getValue() == some ? null : nearest.getValue() - some);
        taken.merge(nearest.getKey(), some, Long::sum);
        size -= some;
        return some;
    }

    /** Spreads a stretch evenly around the value that keeps the row's total time. */
    private void fill(Stretch stretch, double position) {
        int steps = (int) Math.min(STEPS, stretch.count);
        double reach = Math.min(position, 1 - position);
        for (int step = 0; step < steps; step++) {
            double share = position + reach * ((2.0 * step + 1) / steps - 1);
            long count = stretch.count * (step + 1) / steps - stretch.count * step / steps;
            counts.merge(
                    stretch.lowNanos + Math.round(share * (stretch.highNanos - stretch.lowNanos)), count, Long::sum);
            size += count;
        }
    }
}
