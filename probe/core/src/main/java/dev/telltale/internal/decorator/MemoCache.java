package dev.telltale.internal.decorator;

import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A bounded cache that computes outside its lock, so that a computation may use the cache. */
final class MemoCache {
    private static final Object NULL = new Object();

    private final int maxSize;
    private final Duration patience;
    private final Map<MemoKey, Object> results = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<MemoKey, Flight> flights = new HashMap<>();

    /** Computes a result that the cache lacks. */
    interface Body {
        @Nullable
        Object compute() throws Throwable;
    }

    private record Flight(Thread owner, CountDownLatch done) {}

    /** @param patience how long to wait for another thread, which may itself be waiting for a lock that the caller holds */
    MemoCache(int maxSize, Duration patience) {
        this.maxSize = maxSize;
        this.patience = patience;
    }

    @Nullable
    Object get(MemoKey key, Runnable onHit, Body body) throws Throwable {
        while (true) {
            Object known;
            Flight mine = null;
            Flight other = null;
            synchronized (this) {
                known = results.get(key);
                if (known == null) {
                    mine = new Flight(Thread.currentThread(), new CountDownLatch(1));
                    other = flights.putIfAbsent(key, mine);
                }
            }
            if (mine == null) {
                onHit.run();
                return unwrap(known);
            } else if (other == null) {
                return computeFirst(key, mine, body);
            } else if (!await(other)) {
                return remember(key, body.compute());
            }
        }
    }

    private @Nullable Object computeFirst(MemoKey key, Flight flight, Body body) throws Throwable {
        try {
            return remember(key, body.compute());
        } finally {
            synchronized (this) {
                flights.remove(key);
            }
            flight.done().countDown();
        }
    }

    private boolean await(Flight flight) {
        try {
            return !flight.owner().equals(Thread.currentThread())
                    && flight.done().await(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private @Nullable Object remember(MemoKey key, @Nullable Object result) {
        synchronized (this) {
            Object earlier = results.putIfAbsent(key, result == null ? NULL : result);
            if (earlier != null) {
                return unwrap(earlier);
            }
            if (results.size() > maxSize) {
                Iterator<MemoKey> eldest = results.keySet().iterator();
                eldest.next();
                eldest.remove();
            }
        }
        if (result instanceof CompletionStage<?> stage) {
            stage.whenComplete((value, error) -> {
                if (error != null) {
                    forget(key, stage);
                }
            });
        }
        return result;
    }

    private synchronized void forget(MemoKey key, Object result) {
        results.remove(key, result);
    }

    private static @Nullable Object unwrap(@Nullable Object stored) {
        return stored == NULL ? null : stored;
    }
}
