package dev.telltale.internal.metrics.store;

import java.util.Arrays;

/** The logarithmic buckets of a series that hold a value, in rising order. */
public final class SparseBuckets {
    private final LogScale scale;
    private final int[] indexes;
    private final long[] counts;

    SparseBuckets(LogScale scale, int[] indexes, long[] counts) {
        this.scale = scale;
        this.indexes = indexes;
        this.counts = counts;
    }

    public int size() {
        return indexes.length;
    }

    public long count(int position) {
        return counts[position];
    }

    double estimate(int position) {
        return scale.estimate(indexes[position]);
    }

    double upperBound(int position) {
        return scale.upperBound(indexes[position]);
    }

    /** What was added since an earlier reading of the same series. */
    SparseBuckets since(SparseBuckets earlier) {
        int[] changed = new int[size()];
        long[] added = new long[size()];
        int used = 0;
        for (int i = 0; i < size(); i++) {
            int before = Arrays.binarySearch(earlier.indexes, indexes[i]);
            long more = counts[i] - (before < 0 ? 0 : earlier.counts[before]);
            if (more > 0) {
                changed[used] = indexes[i];
                added[used++] = more;
            }
        }
        return new SparseBuckets(scale, Arrays.copyOf(changed, used), Arrays.copyOf(added, used));
    }

    /**
     * The counts for wider buckets, whose bounds must also be bounds of this scale. The last count is for values above
     * the last bound.
     */
    long[] regroup(double[] bounds) {
        long[] grouped = new long[bounds.length + 1];
        int group = 0;
        for (int i = 0; i < size(); i++) {
            while (group < bounds.length && bounds[group] < upperBound(i)) {
                group++;
            }
            grouped[group] += counts[i];
        }
        return grouped;
    }
}
