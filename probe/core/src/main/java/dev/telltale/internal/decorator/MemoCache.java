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

/**
 * A bounded cache whose callers compute missing results themselves. No lock is held and none of the cache's methods is on
 * the stack during a computation, so a computation may use the cache and recurse deeply.
 */
final class MemoCache {
    private static final Object NULL = new Object();

    private final int maxSize;
    private final Duration maxWait;
    private final Map<MemoKey, Object> results = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<MemoKey, Miss> inProgress = new HashMap<>();

    /** A result that the caller must compute. The caller then calls {@link #complete} or {@link #abandon}. */
    final class Miss {
        private final MemoKey key;
        private final Thread owner = Thread.currentThread();
        private final CountDownLatch done = new CountDownLatch(1);

        private Miss(MemoKey key) {
            this.key = key;
        }

        /** Stores the result and returns it. If another caller stored one first, returns that one. */
        @Nullable
        Object complete(@Nullable Object result) {
            try {
                Object stored = store(key, result);
                if (stored == result && result instanceof CompletionStage<?> stage) {
                    removeOnFailure(key, stage);
                }
                return stored;
            } finally {
                abandon();
            }
        }

        /** Releases the threads that wait for this result. */
        void abandon() {
            synchronized (MemoCache.this) {
                inProgress.remove(key, this);
            }
            done.countDown();
        }
    }

    /** @param maxWait how long to wait for another thread, which may itself be waiting for a lock that the caller holds */
    MemoCache(int maxSize, Duration maxWait) {
        this.maxSize = maxSize;
        this.maxWait = maxWait;
    }

    /**
     * Returns the cached result, or a {@link Miss}.
     *
     * @param mayBlock whether to wait for another thread that is computing the same result
     */
    @Nullable
    Object lookUp(MemoKey key, boolean mayBlock) {
        while (true) {
            Miss miss;
            Miss earlier;
            synchronized (this) {
                Object stored = results.get(key);
                if (stored != null) {
                    return unwrap(stored);
                }
                miss = new Miss(key);
                earlier = mayBlock ? inProgress.putIfAbsent(key, miss) : null;
            }
            if (earlier == null || !await(earlier)) {
                return miss;
            }
        }
    }

    private boolean await(Miss miss) {
        try {
            return !miss.owner.equals(Thread.currentThread())
                    && miss.done.await(maxWait.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private @Nullable Object store(MemoKey key, @Nullable Object result) {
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
        return result;
    }

    private void removeOnFailure(MemoKey key, CompletionStage<?> stage) {
        stage.whenComplete((value, error) -> {
            if (error != null) {
                remove(key, stage);
            }
        });
    }

    private synchronized void remove(MemoKey key, Object result) {
        results.remove(key, result);
    }

    private static @Nullable Object unwrap(@Nullable Object stored) {
        return stored == NULL ? null : stored;
    }
}
