package dev.telltale.internal.metrics.store;

import java.util.stream.IntStream;

/**
 * Logarithmic buckets: each doubling is cut into 2^bits equal parts, so that a bucket's index is a shift of the double's
 * own bits and recording takes no logarithm. Indexes rise with values. Zero has index 0, and upper bounds are inclusive.
 */
public record LogScale(int bits) {
    public static final double MIN_ERROR = 0.001;
    public static final double MAX_ERROR = 0.5;
    private static final int MANTISSA_BITS = 52;
    private static final long LOWEST = Double.doubleToLongBits(0x1p-40);
    private static final long HIGHEST = Double.doubleToLongBits(0x1p64);
    /** The number of doublings from the lowest magnitude to the highest, plus room for the buckets beyond both ends. */
    static final int DOUBLINGS = 104 + 3;

    /** The coarsest scale whose estimates are within this relative error. */
    public static LogScale within(double error) {
        if (!(error >= MIN_ERROR && error <= MAX_ERROR)) {
            throw new IllegalArgumentException("The relative error " + error + " is not from " + MIN_ERROR + " to "
                    + MAX_ERROR + ". For one per cent, give 0.01.");
        }
        int bits = 0;
        while (1.0 / ((2 << bits) + 1) > error) {
            bits++;
        }
        return new LogScale(bits);
    }

    int index(double value) {
        long magnitude = Double.doubleToRawLongBits(Math.abs(value));
        if (value > 0) {
            long above = Math.min(Math.max(magnitude, LOWEST), HIGHEST + 1) - LOWEST;
            return (int) ((above - 1) >> shift()) + 2;
        }
        return magnitude < LOWEST ? 0 : -(int) ((Math.min(magnitude, HIGHEST) - LOWEST) >> shift()) - 1;
    }

    double upperBound(int index) {
        if (index == 0) {
            return 0;
        }
        long magnitude = LOWEST + ((long) (Math.abs(index) - 1) << shift());
        return index > 0 && magnitude > HIGHEST
                ? Double.POSITIVE_INFINITY
                : Math.copySign(Double.longBitsToDouble(magnitude), index);
    }

    /** The harmonic mean of the bucket's bounds, which is equally far, in relative terms, from both. */
    double estimate(int index) {
        return index == 0 || index == 1 ? upperBound(index) : 2 / (1 / upperBound(index - 1) + 1 / upperBound(index));
    }

    /** The finite bounds of the buckets from one value to another of the same sign, and of the bucket below them. */
    double[] boundsCovering(double low, double high) {
        return IntStream.rangeClosed(index(low) - 1, index(high))
                .mapToDouble(this::upperBound)
                .filter(Double::isFinite)
                .toArray();
    }

    private int shift() {
        return MANTISSA_BITS - bits;
    }
}
