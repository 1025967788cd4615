package dev.telltale.internal.client.compare;

/**
 * One span's figures in one run. A time is -1 where no call had one.
 *
 * @param selfNanos the mean for one call, so that runs of different lengths compare
 */
public record SpanFigures(long count, long errors, long p50Nanos, long p99Nanos, long selfNanos) {
    /** Of a span that did not run. */
    public static final SpanFigures NONE = new SpanFigures(0, 0, -1, -1, -1);

    /** From 0 to 1. */
    public double errorShare() {
        return (double) errors / Math.max(1, count);
    }
}
