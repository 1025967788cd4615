package dev.telltale.internal.sample;

import java.util.concurrent.ThreadLocalRandom;

/** Chooses the time until the next round, so that sampling keeps within its share of the program's time. */
final class SamplingPace {
    /** The promise is 2%. The rest is for what cannot be timed from here, such as cold caches and sending. */
    private static final double BUDGET = 0.01;

    private static final long MIN_INTERVAL_NANOS = 8_000_000;
    private static final long MAX_INTERVAL_NANOS = 5_000_000_000L;

    private double costNanos = MIN_INTERVAL_NANOS * BUDGET;

    /**
     * A single slow round has usually waited for the garbage collector or loaded classes, so the estimate rises in steps.
     * Rounds that stay slow raise it within a few.
     */
    void record(long roundCostNanos) {
        costNanos += (Math.min(roundCostNanos, 4 * costNanos) - costNanos) / 4;
        costNanos = Math.max(costNanos, MIN_INTERVAL_NANOS * BUDGET / 4);
    }

    long meanIntervalNanos() {
        return Math.max(MIN_INTERVAL_NANOS, Math.min(MAX_INTERVAL_NANOS, (long) (costNanos / BUDGET)));
    }

    /** It varies at random, so that sampling cannot fall into step with the program's own timers. */
    long nextIntervalNanos() {
        return (long) (meanIntervalNanos() * ThreadLocalRandom.current().nextDouble(0.5, 1.5));
    }
}
