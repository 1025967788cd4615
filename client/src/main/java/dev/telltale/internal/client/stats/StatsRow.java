package dev.telltale.internal.client.stats;

import java.util.Comparator;

/**
 * The figures of one span prefix or plain event. A span counts when it ends.
 *
 * @param count exact: it includes the dropped ones
 * @param dropped how many of them arrived as a count only, and so have no duration or fields
 * @param rate events per second, over the last few whole seconds
 * @param timed how many had a duration. Where that is 0, the times are -1
 * @param spark the counts of the last {@link #SPARK_SECONDS} whole seconds at most, oldest first
 */
@SuppressWarnings("ArrayRecordComponent") // Thousands of rows are made several times a second.
public record StatsRow(
        String name,
        boolean span,
        long count,
        long errors,
        long dropped,
        double rate,
        long timed,
        long p50Nanos,
        long p99Nanos,
        long maxNanos,
        long totalNanos,
        long[] spark) {
    public static final int SPARK_SECONDS = 30;

    /** A row that has had no event. */
    public static StatsRow empty(String name) {
        return new StatsRow(name, true, 0, 0, 0, 0, 0, -1, -1, -1, -1, new long[0]);
    }

    public static final Comparator<StatsRow> HEAVIEST_FIRST = Comparator.comparingLong(StatsRow::totalNanos)
            .thenComparingLong(StatsRow::count)
            .reversed()
            .thenComparing(StatsRow::name);
}
