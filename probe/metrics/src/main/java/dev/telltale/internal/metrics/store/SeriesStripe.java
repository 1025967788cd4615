package dev.telltale.internal.metrics.store;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One stripe of a series. A writer claims it with a single compare-and-set and then uses plain writes, which is cheaper
 * than an atomic update of each figure and gives a reader a count, sum and buckets that agree.
 */
final class SeriesStripe {
    private static final VarHandle CLAIMED;

    static {
        try {
            CLAIMED = MethodHandles.lookup().findVarHandle(SeriesStripe.class, "claimed", int.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    @SuppressWarnings("UnusedVariable") // Read and written through CLAIMED.
    private int claimed;

    private long count;
    private double sum;
    private double min = Double.POSITIVE_INFINITY;
    private double max = Double.NEGATIVE_INFINITY;

    @SuppressWarnings({"UnusedVariable", "MultiVariableDeclaration"
    }) // Padding, so that two stripes never share a cache line.
    private long pad1, pad2, pad3, pad4, pad5, pad6, pad7;

    private final LogScale scale;
    private final double[] bounds;
    private final long[] boundCounts;
    /** A page of buckets for each doubling, made when a value first falls in it. Empty if there are no buckets. */
    private final long[] @Nullable [] pages;

    SeriesStripe(MetricDefinition definition) {
        scale = definition.scale();
        bounds = definition.bounds();
        boundCounts = new long[bounds.length == 0 ? 0 : bounds.length + 1];
        pages = new long[definition.hasBuckets() ? 2 * LogScale.DOUBLINGS : 0][];
    }

    /** Returns false, without waiting, if another thread holds the stripe. */
    boolean tryAdd(double value) {
        if (!CLAIMED.compareAndSet(this, 0, 1)) {
            return false;
        }
        try {
            if (pages.length > 0) {
                addToBuckets(value);
            }
            count++;
            sum += value;
        } finally {
            CLAIMED.setRelease(this, 0);
        }
        return true;
    }

    /** The count, read without claiming the stripe. It may be slightly out of date. */
    long approximateCount() {
        return count;
    }

    /** Adds this stripe's figures to a stripe that only the calling thread uses. */
    @SuppressWarnings("ThreadPriorityCheck") // A writer holds the stripe for nanoseconds, unless it is descheduled.
    void addTo(SeriesStripe total) {
        while (!CLAIMED.compareAndSet(this, 0, 1)) {
            Thread.yield();
        }
        try {
            total.count += count;
            total.sum += sum;
            total.min = Math.min(total.min, min);
            total.max = Math.max(total.max, max);
            addAll(boundCounts, total.boundCounts);
            for (int number = 0; number < pages.length; number++) {
                long[] page = pages[number];
                if (page != null) {
                    addAll(page, total.page(number));
                }
            }
        } finally {
            CLAIMED.setRelease(this, 0);
        }
    }

    SeriesTotals toTotals(double last) {
        int room = 0;
        for (long[] page : pages) {
            room += page == null ? 0 : page.length;
        }
        int[] indexes = new int[room];
        long[] counts = new long[room];
        int used = 0;
        for (int number = 0; number < pages.length; number++) {
            long[] page = pages[number];
            for (int slot = 0; page != null && slot < page.length; slot++) {
                if (page[slot] > 0) {
                    indexes[used] = ((number - LogScale.DOUBLINGS) << scale.bits()) + slot;
                    counts[used++] = page[slot];
                }
            }
        }
        SparseBuckets buckets = new SparseBuckets(scale, Arrays.copyOf(indexes, used), Arrays.copyOf(counts, used));
        return new SeriesTotals(
                count, sum, used == 0 ? Double.NaN : min, used == 0 ? Double.NaN : max, last, buckets, boundCounts);
    }

    private void addToBuckets(double value) {
        int index = scale.index(value);
        long[] page = page((index >> scale.bits()) + LogScale.DOUBLINGS);
        page[index & (page.length - 1)]++;
        if (value < min) {
            min = value;
        }
        if (value > max) {
            max = value;
        }
        if (bounds.length > 0) {
            // Adding zero turns -0.0 into 0.0. The binary search would treat the two as different.
            int found = Arrays.binarySearch(bounds, value + 0.0);
            boundCounts[found >= 0 ? found : -found - 1]++;
        }
    }

    private long[] page(int number) {
        long[] page = pages[number];
        if (page == null) {
            page = new long[1 << scale.bits()];
            pages[number] = page;
        }
        return page;
    }

    private static void addAll(long[] from, long[] to) {
        for (int i = 0; i < from.length; i++) {
            to[i] += from[i];
        }
    }
}
