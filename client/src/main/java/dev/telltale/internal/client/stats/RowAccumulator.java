package dev.telltale.internal.client.stats;

import java.util.ArrayList;
import java.util.Arrays;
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

    RowAccumulator(StatsTable stats, String name, boolean span) {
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

    StatsRow row() {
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

    RowHistory detail() {
        StatsRow row = row();
        List<RowHistory.Second> seconds = new ArrayList<>();
        for (long at = Math.max(0, second - HISTORY_SECONDS); at < second; at++) {
            seconds.add(new RowHistory.Second(
                    stats.timeOf(at), past(at, 0), past(at, 1), past(at, 2) - 1, past(at, 3) - 1));
        }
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
        return new RowHistory(row, seconds, histogram);
    }

    private long percentile(double percent) {
        return latencies == null ? -1 : Math.min(maxNanos, latencies.getValueAtPercentile(percent));
    }

    private void time(long nanos) {
        if (latencies == null) {
            latencies = stats.newHistogram();
        }
        latencies.recordValue(nanos);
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
