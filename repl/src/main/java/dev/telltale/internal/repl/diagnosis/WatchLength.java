package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.client.findings.Diagnosis.Evidence;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Decides how long {@code doctor} watches when the user has set no limit. */
final class WatchLength {
    private static final long MIN_NANOS = 4_000_000_000L;

    /** This includes attaching and weaving. With the console's own start and the answer, the whole stays under 10 s. */
    private static final long MAX_NANOS = 8_000_000_000L;

    /** After a set-up that took this long, 10 s cannot be kept, and a useful answer matters more. */
    private static final long LATE_SET_UP_NANOS = 6_000_000_000L;

    /** Judging reads every retained trace, so it is not done at each poll. */
    private static final long JUDGE_EVERY_NANOS = 500_000_000;

    /** About this many traces are needed to see a slow tail of one call in twenty more than once. */
    private static final long ENOUGH_TRACES = 300;

    private final long seenNanos;
    private final long limitNanos;
    private final LongSupplier traces;
    private final Supplier<Evidence> evidence;
    private long nextJudgementNanos;

    /**
     * @param seenNanos for how long the console has already watched
     * @param setUpNanos how long this command took to connect
     */
    WatchLength(long seenNanos, long setUpNanos, LongSupplier traces, Supplier<Evidence> evidence) {
        this.seenNanos = seenNanos;
        this.limitNanos = MAX_NANOS - Math.max(seenNanos, setUpNanos < LATE_SET_UP_NANOS ? setUpNanos : 0);
        this.traces = traces;
        this.evidence = evidence;
    }

    boolean needsMore(long elapsedNanos) {
        if (seenNanos + elapsedNanos < MIN_NANOS) {
            return true;
        } else if (elapsedNanos >= limitNanos) {
            return false;
        }
        long count = traces.getAsLong();
        if ((count > 0 && count < ENOUGH_TRACES) || elapsedNanos < nextJudgementNanos) {
            return true;
        }
        nextJudgementNanos = elapsedNanos + JUDGE_EVERY_NANOS;
        return evidence.get() != Evidence.ENOUGH;
    }
}
