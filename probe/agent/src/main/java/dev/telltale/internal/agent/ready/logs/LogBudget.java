package dev.telltale.internal.agent.ready.logs;

import java.util.concurrent.atomic.AtomicLong;

/** A rate limit that takes no lock. One unit is about a short line of a log. */
final class LogBudget {
    static final int UNITS_A_SECOND = 1_000;
    static final int BURST_UNITS = 2_000;

    private static final long UNIT_NANOS = 1_000_000_000 / UNITS_A_SECOND;

    /** The time up to which the allowance is spent. */
    private final AtomicLong spentUntilNanos;

    LogBudget(long nowNanos) {
        spentUntilNanos = new AtomicLong(nowNanos);
    }

    /** It only reads, so threads that are over the limit do not slow each other. */
    boolean hasRoom(long nowNanos) {
        return spentUntilNanos.get() - nowNanos < BURST_UNITS * UNIT_NANOS;
    }

    void spend(int units, long nowNanos) {
        long spent;
        do {
            spent = spentUntilNanos.get();
        } while (!spentUntilNanos.compareAndSet(spent, (spent - nowNanos > 0 ? spent : nowNanos) + units * UNIT_NANOS));
    }
}
