package dev.telltale.internal.metrics.store;

/**
 * A series at one moment.
 *
 * @param min NaN unless a summary or distribution has a value, as is {@code max}
 * @param last NaN unless the metric is a last value and has had an event
 * @param boundCounts by the metric's custom bounds; empty if it has none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record SeriesTotals(
        long count, double sum, double min, double max, double last, SparseBuckets buckets, long[] boundCounts) {
    /** The estimated value of the entries in one of the {@link #buckets}. */
    public double estimate(int position) {
        return Math.max(min, Math.min(max, buckets.estimate(position)));
    }

    /** By nearest rank. NaN if there are no buckets. */
    public double quantile(double fraction) {
        // Rounding can make the product slightly more than a whole number, as with 0.07 * 100.
        long rank = Math.max(1, (long) Math.ceil(fraction * count - 1e-9));
        long seen = 0;
        for (int i = 0; i < buckets.size(); i++) {
            seen += buckets.count(i);
            if (seen >= rank) {
                return rank == count ? max : rank == 1 ? min : estimate(i);
            }
        }
        return Double.NaN;
    }

    /**
     * The count of each bucket, followed by the count above the last bound. The bounds come from
     * {@link MetricSnapshot#bounds}.
     */
    public long[] countsBy(double[] bounds) {
        return boundCounts.length > 0 ? boundCounts : buckets.regroup(bounds);
    }

    /** What was added since earlier totals. Its least and greatest value are estimates. */
    public SeriesTotals since(SeriesTotals earlier) {
        SparseBuckets added = buckets.since(earlier.buckets);
        SeriesTotals wide =
                new SeriesTotals(count - earlier.count, sum - earlier.sum, min, max, last, added, new long[0]);
        return added.size() == 0
                ? wide
                : new SeriesTotals(
                        wide.count,
                        wide.sum,
                        wide.estimate(0),
                        wide.estimate(added.size() - 1),
                        last,
                        added,
                        wide.boundCounts);
    }
}
