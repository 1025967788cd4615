package dev.telltale.internal.client.stats;

import java.util.List;

/**
 * What a {@link RowAccumulator} has gathered, in a form that can be saved and added to another.
 *
 * @param durations pairs of a duration and how many events had it
 * @param seconds the recent seconds that had an event
 */
public record RowContents(
        long count,
        long errors,
        long totalNanos,
        long maxNanos,
        List<Long> durations,
        List<RowHistory.Second> seconds) {}
