package dev.telltale.metrics;

import dev.telltale.Handler;
import dev.telltale.internal.metrics.background.SettingChecks;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;

/** Wraps a handler so that it gets only some events. The wrappers take no lock, and do not close what they wrap. */
public final class Sampling {
    private Sampling() {}

    /** Passes each event with this probability, from 0 to 1. */
    public static Handler sample(double fraction, Handler handler) {
        if (!(fraction >= 0 && fraction <= 1)) {
            throw new IllegalArgumentException("sample is " + fraction + ". Give 0 to 1, such as 0.1 for one in ten.");
        }
        return event -> {
            if (ThreadLocalRandom.current().nextDouble() < fraction) {
                handler.handle(event);
            }
        };
    }

    /** Passes the first {@code limit} events of each period. A period begins with the first event after the last ended. */
    public static Handler throttle(int limit, Duration period, Handler handler) {
        return throttle(limit, period, handler, System::nanoTime);
    }

    static Handler throttle(int limit, Duration period, Handler handler, LongSupplier clock) {
        SettingChecks.range("throttle", limit, 1, Integer.MAX_VALUE);
        long periodNanos = SettingChecks.time("The period", period).toNanos();
        record Window(long endNanos, AtomicLong seen) {}
        var current = new AtomicReference<>(new Window(clock.getAsLong(), new AtomicLong()));
        return event -> {
            long now = clock.getAsLong();
            Window window = Objects.requireNonNull(current.get());
            if (now - window.endNanos >= 0) {
                current.compareAndSet(window, new Window(now + periodNanos, new AtomicLong()));
                window = Objects.requireNonNull(current.get());
            }
            if (window.seen.get() < limit && window.seen.incrementAndGet() <= limit) {
                handler.handle(event);
            }
        };
    }
}
