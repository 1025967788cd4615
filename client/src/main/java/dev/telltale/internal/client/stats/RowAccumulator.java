package dev.telltale.internal.client.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;
import org.jspecify.annotations.Nullable;

/** Gathers one {@link StatsRow}. Its memory is bounded, and is taken only once it has had an event. */
public final class RowAccumulator {
    static final int HISTORY_SECONDS = 120;

    private static final int RATE_SECONDS = 3;
    private static final int MAX_SAMPLES = 1_024;
    private static final long MAX_NANOS = 1L << 52;
    /** A second in the history is its count, errors, p50 and p99. */
    private static final int STRIDE = 4;

    private final StatsTable stats;
    private final String name;
    private final boolean span;
    private final boolean listed;

    private long count;
    private long errors;
    private long dropped;
    private long totalNanos;
    private long maxNanos = -1;
    private @Nullable Histogram latencies;

    private long second;
    private long countBefore;
    private long errorsBefore;
    private long[] samples = new long[0];
    private int timedThisSecond;
    private int random = 1;
    private long[] history = new long[0];

    RowAccumulator(StatsTable stats, String name, boolean span, boolean listed) {
        this.listed = listed;
        this.stats = stats;
        this.name = name;
        this.span = span;
        this.second = stats.second();
    }

    public String name() {
        return name;
    }

    /** Counts one event. A negative duration means that it has none. */
    public void add(long durationNanos, boolean failed) {
        catchUp();
        count++;
        errors += failed ? 1 : 0;
        if (durationNanos >= 0) {
            time(Math.min(durationNanos, MAX_NANOS));
        }
    }

    public void addDropped(long events, boolean failed) {
        catchUp();
        count += events;
        dropped += events;
        errors += failed ? events : 0;
    }

    /** Counts one event that was picked at random to stand for several. */
    public void add(long durationNanos, boolean failed, int times) {
        add(durationNanos, failed);
        if (times > 1 && durationNanos >= 0) {
            count += times - 1;
            errors += failed ? times - 1 : 0;
            long nanos = Math.min(durationNanos, MAX_NANOS);
            latencies().recordValueWithCount(nanos, times - 1);
            totalNanos += nanos * (times - 1);
        }
    }

    /** Everything that has been gathered, for saving it or adding it to another row. */
    public RowContents contents() {
        List<Long> durations = new ArrayList<>();
        if (latencies != null) {
            for (HistogramIterationValue bar : latencies.recordedValues()) {
                Collections.addAll(durations, bar.getValueIteratedTo(), bar.getCountAtValueIteratedTo());
            }
        }
        List<RowHistory.Second> busy =
                seconds().stream().filter(each -> each.count() > 0).toList();
        return new RowContents(count, errors, totalNanos, maxNanos, durations, busy);
    }

    /** Adds the contents of another row. Those of its seconds that this row's history does not reach count only in the totals. */
    public void addAll(RowContents other) {
        catchUp();
        count += other.count();
        countBefore += other.count();
        errors += other.errors();
        errorsBefore += other.errors();
        totalNanos += other.totalNanos();
        maxNanos = Math.max(maxNanos, other.maxNanos());
        List<Long> durations = other.durations();
        for (int i = 0; i + 1 < durations.size(); i += 2) {
            latencies().recordValueWithCount(Math.min(durations.get(i), MAX_NANOS), durations.get(i + 1));
        }
        for (RowHistory.Second each : other.seconds()) {
            long index = stats.secondAt(each.timeNanos());
            if (index >= Math.max(0, second - HISTORY_SECONDS) && index < second) {
                if (history.length == 0) {
                    history = new long[HISTORY_SECONDS * STRIDE];
                }
                int at = slot(index);
                // Two medians cannot be added up, so the one of more events stands for both.
                history[at + 2] = each.count() > history[at] ? each.p50Nanos() + 1 : history[at + 2];
                history[at + 3] = Math.max(history[at + 3], each.p99Nanos() + 1);
                history[at] += each.count();
                history[at + 1] += each.errors();
            }
        }
    }

    /** The sum of the durations so far. */
    public long totalNanos() {
        return totalNanos;
    }

    public long count() {
        return count;
    }

    public StatsRow row() {
        catchUp();
        long[] spark = new long[(int) Math.min(second, StatsRow.SPARK_SECONDS)];
        for (int i = 0; i < spark.length; i++) {
            spark[i] = past(second - spark.length + i, 0);
        }
        int recent = Math.min(spark.length, RATE_SECONDS);
        double rate = recent == 0
                ? count / Math.max(0.1, stats.elapsedNanos() / 1e9)
                : Arrays.stream(spark, spark.length - recent, spark.length).sum() / (double) recent;
        long timed = latencies == null ? 0 : latencies.getTotalCount();
        return new StatsRow(
                name,
                span,
                count,
                errors,
                dropped,
                rate,
                timed,
                percentile(50),
                percentile(99),
                maxNanos,
                timed == 0 ? -1 : totalNanos,
                spark);
    }

    public RowHistory detail() {
        StatsRow row = row();
        long[] counts = new long[LatencyBuckets.COUNT];
        if (latencies != null) {
            for (HistogramIterationValue value : latencies.recordedValues()) {
                counts[LatencyBuckets.of(value.getValueIteratedTo())] += value.getCountAtValueIteratedTo();
            }
        }
        List<RowHistory.Bucket> histogram = new ArrayList<>();
        for (int bucket = 0; maxNanos >= 0 && bucket <= LatencyBuckets.of(maxNanos); bucket++) {
            if (counts[bucket] > 0 || !histogram.isEmpty()) {
                histogram.add(new RowHistory.Bucket(
                        LatencyBuckets.fromNanos(bucket), LatencyBuckets.fromNanos(bucket + 1), counts[bucket]));
            }
        }
        return new RowHistory(row, seconds(), histogram);
    }

    private List<RowHistory.Second> seconds() {
        catchUp();
        List<RowHistory.Second> seconds = new ArrayList<>();
        for (long at = Math.max(0, second - HISTORY_SECONDS); at < second; at++) {
            seconds.add(new RowHistory.Second(
                    stats.timeOf(at), past(at, 0), past(at, 1), past(at, 2) - 1, past(at, 3) - 1));
        }
        return seconds;
    }

    private long percentile(double percent) {
        return latencies == null ? -1 : Math.min(maxNanos, latencies.getValueAtPercentile(percent));
    }

    private Histogram latencies() {
        if (latencies == null) {
            latencies = stats.newHistogram(listed);
        }
        return latencies;
    }

    private void time(long nanos) {
        latencies().recordValue(nanos);
        totalNanos += nanos;
        maxNanos = Math.max(maxNanos, nanos);

        // Reservoir sampling: each duration of this second has the same chance of being among the samples.
        int slot = timedThisSecond++;
        if (slot >= MAX_SAMPLES) {
            random = random * 1_664_525 + 1_013_904_223;
            slot = (int) (Integer.toUnsignedLong(random) * timedThisSecond >>> Integer.SIZE);
        } else if (slot == samples.length) {
            samples = Arrays.copyOf(samples, Math.max(8, slot * 2));
        }
        if (slot >= 0 && slot < MAX_SAMPLES) {
            samples[slot] = nanos;
        }
    }

    private void catchUp() {
        if (second != stats.second()) {
            closeSecond(stats.second());
        }
    }

    /** Percentiles are stored plus one, so that an empty second is all zeros. */
    private void closeSecond(long now) {
        if (count > 0) {
            if (history.length == 0) {
                history = new long[HISTORY_SECONDS * STRIDE];
            }
            int sampled = Math.min(timedThisSecond, MAX_SAMPLES);
            Arrays.sort(samples, 0, sampled);
            int at = slot(second);
            history[at] = count - countBefore;
            history[at + 1] = errors - errorsBefore;
            history[at + 2] = sampled == 0 ? 0 : samples[(sampled - 1) / 2] + 1;
            history[at + 3] = sampled == 0 ? 0 : samples[(sampled * 99 - 1) / 100] + 1;
            for (long quiet = Math.max(second + 1, now - HISTORY_SECONDS); quiet < now; quiet++) {
                Arrays.fill(history, slot(quiet), slot(quiet) + STRIDE, 0);
            }
        }
        countBefore = count;
        errorsBefore = errors;
        timedThisSecond = 0;
        second = now;
    }

    private long past(long at, int figure) {
        return history.length == 0 ? 0 : history[slot(at) + figure];
    }

    private static int slot(long at) {
        return (int) (at % HISTORY_SECONDS) * STRIDE;
    }
}
