package dev.telltale.internal.stream;

import dev.telltale.internal.protocol.Tick;
import java.time.Instant;

/** Converts between the monotonic clock, which times everything, and wall-clock time. */
public final class Clock {
    private Clock() {}

    public static long epochNanos() {
        Instant now = Instant.now();
        return now.getEpochSecond() * 1_000_000_000L + now.getNano();
    }

    /** The wall-clock time of a reading of {@code System.nanoTime()}. */
    public static long epochNanosAt(long monotonicNanos) {
        return epochNanos() - (System.nanoTime() - monotonicNanos);
    }

    public static Tick tick() {
        return new Tick(System.nanoTime(), epochNanos());
    }
}
