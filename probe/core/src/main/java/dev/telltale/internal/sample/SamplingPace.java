package dev.telltale.internal.sample;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Chooses the time until the next round, so that sampling keeps within its share of the program's time. */
final class SamplingPace {
    /** The promise is 2%. The rest is for what cannot be timed from here, such as cold caches and sending. */
    private static final double BUDGET = 0.01;

    /** The sampler's own work delays nothing while a core is free. It still keeps within this share of one. */
    private static final double OWN_BUDGET = 0.05;

    /** A user is waiting for a first answer, and the sampler's code is not compiled yet. */
    private static final long START_NANOS = 6_000_000_000L;

    private static final double START_BUDGET = 0.015;
    private static final int MAX_START_INTERVAL_NANOS = 80_000_000;
    private static final int MIN_INTERVAL_NANOS = 8_000_000;
    private static final long MAX_INTERVAL_NANOS = 5_000_000_000L;
    private static final int RECENT = 9;

    /** Even a program that only waits is paused for no more than the budget divided by this. */
    private static final double MIN_RUNNING = 0.4;

    private final int cores;
    private final long[] pauses = new long[RECENT];
    private final long[] work = new long[RECENT];
    private int rounds;
    private long elapsedNanos;
    private double busyCores;

    SamplingPace(int cores) {
        this.cores = cores;
    }

    /**
     * @param pauseNanos for how long the round stopped the program
     * @param workNanos the processor time of the sampler itself
     * @param cpuNanos the processor time of the whole program during the interval
     */
    void record(long intervalNanos, long pauseNanos, long workNanos, long cpuNanos) {
        pauses[rounds % RECENT] = pauseNanos;
        work[rounds % RECENT] = workNanos;
        rounds = rounds % RECENT + 1;
        elapsedNanos += intervalNanos;
        // The program's clock moves in steps of 10 ms, so this is an average over about half a second.
        double weight = Math.min(1, (double) intervalNanos / 500e6);
        busyCores += ((double) cpuNanos / Math.max(1, intervalNanos) - busyCores) * weight;
    }

    /**
     * What a usual round costs the program. A pause holds up only the threads that run, and not those that wait anyway. The
     * sampler's work takes a core, which matters if none is free.
     */
    long costNanos() {
        double running = Math.max(MIN_RUNNING, Math.min(1, busyCores));
        return (long) ((double) usual(pauses) * running) + (busyCores > cores * 0.6 ? usual(work) / cores : 0);
    }

    long meanIntervalNanos() {
        double forOwnWork = (double) usual(work) / OWN_BUDGET;
        // The first rounds load classes and search the class path, which says nothing about later ones.
        double nanos = elapsedNanos < START_NANOS
                ? Math.max((double) costNanos() / START_BUDGET, Math.min(MAX_START_INTERVAL_NANOS, forOwnWork / 2))
                : Math.max((double) costNanos() / BUDGET, forOwnWork);
        return Math.max(MIN_INTERVAL_NANOS, Math.min(MAX_INTERVAL_NANOS, (long) nanos));
    }

    /** It varies at random, so that sampling cannot fall into step with the program's own timers. */
    long nextIntervalNanos() {
        return (long) (meanIntervalNanos() * ThreadLocalRandom.current().nextDouble(0.5, 1.5));
    }

    /**
     * The third lowest of the last rounds. A slow round has mostly waited for the garbage collector or for another
     * process, which the program would have done without it.
     */
    private static long usual(long[] recent) {
        long[] sorted = recent.clone();
        Arrays.sort(sorted);
        return sorted[2];
    }
}
