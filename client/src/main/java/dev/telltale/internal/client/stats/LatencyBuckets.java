package dev.telltale.internal.client.stats;

/** The bars of a latency histogram: two for each doubling. Retention keeps an example trace for each. */
public final class LatencyBuckets {
    public static final int COUNT = 124;

    private LatencyBuckets() {}

    public static int of(long nanos) {
        if (nanos < 2) {
            return (int) Math.max(0, nanos);
        }
        int doubling = Long.SIZE - 1 - Long.numberOfLeadingZeros(nanos);
        return Math.min(COUNT - 1, 2 * doubling + (int) (nanos >> (doubling - 1) & 1));
    }

    public static long fromNanos(int bucket) {
        return bucket < 2 ? bucket : (2L + bucket % 2) << (bucket / 2 - 1);
    }
}
