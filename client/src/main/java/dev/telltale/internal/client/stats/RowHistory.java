package dev.telltale.internal.client.stats;

import java.util.List;

/** One row's recent seconds, oldest first, and its latency histogram, fastest first. */
public record RowHistory(StatsRow row, List<Second> seconds, List<Bucket> histogram) {
    /** One whole second, beginning at a time since 1970. Its percentiles come from a sample, and are -1 with none. */
    public record Second(long timeNanos, long count, long errors, long p50Nanos, long p99Nanos) {}

    /** Durations from {@code fromNanos} up to but not including {@code toNanos}. */
    public record Bucket(long fromNanos, long toNanos, long count) {}
}
