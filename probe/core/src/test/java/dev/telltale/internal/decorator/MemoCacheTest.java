package dev.telltale.internal.decorator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import dev.telltale.internal.testing.Child;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class MemoCacheTest {
    private static final MemoKey KEY = new MemoKey(null, new Object[] {"key"});

    @Test
    void threadsThatWaitForEachOtherGoOnAndAgreeOnOneResult() throws Throwable {
        MemoCache cache = new MemoCache(8, Duration.ofMillis(10));
        CompletableFuture<Object> second = new CompletableFuture<>();

        Object first = get(cache, KEY, () -> {
            ask(cache, second);
            return second.join() + ", and then first";
        });

        assertThat(first).isEqualTo("second");
    }

    @Test
    void waitingThreadComputesForItselfWhenTheFirstFails() {
        MemoCache cache = new MemoCache(8, Duration.ofDays(1));
        CompletableFuture<Object> second = new CompletableFuture<>();

        assertThatIllegalStateException()
                .isThrownBy(() -> get(cache, KEY, () -> {
                    Thread waiter = ask(cache, second);
                    await().atMost(Child.PATIENCE).until(() -> waiter.getState() == Thread.State.TIMED_WAITING);
                    throw new IllegalStateException();
                }));

        assertThat(second.join()).isEqualTo("second");
    }

    @Test
    void bodyMayAskForItsOwnKeyWithoutWaiting() throws Throwable {
        MemoCache cache = new MemoCache(8, Duration.ofDays(1));

        assertThat(get(cache, KEY, () -> get(cache, KEY, () -> "inner"))).isEqualTo("inner");
    }

    @Test
    void cacheDoesNotKeepTheCalledObjectAlive() throws Throwable {
        MemoCache cache = new MemoCache(8, Duration.ZERO);
        WeakReference<Object> target = useOnce(cache);

        await().atMost(Child.PATIENCE).until(() -> {
            System.gc();
            return target.refersTo(null);
        });

        assertThat(get(cache, new MemoKey(new Object(), new Object[0]), () -> "new"))
                .isEqualTo("new");
    }

    private static WeakReference<Object> useOnce(MemoCache cache) throws Throwable {
        Object target = new Object();
        get(cache, new MemoKey(target, new Object[0]), () -> "old");
        return new WeakReference<>(target);
    }

    private static Thread ask(MemoCache cache, CompletableFuture<Object> answer) {
        Thread thread = new Thread(() -> {
            try {
                answer.complete(get(cache, KEY, () -> "second"));
            } catch (Throwable e) {
                answer.completeExceptionally(e);
            }
        });
        thread.start();
        return thread;
    }

    private static Object get(MemoCache cache, MemoKey key, Body body) throws Throwable {
        Object found = cache.lookUp(key, true);
        if (!(found instanceof MemoCache.Miss miss)) {
            return found;
        }
        try {
            return miss.complete(body.compute());
        } finally {
            miss.abandon();
        }
    }

    private interface Body {
        Object compute() throws Throwable;
    }
}
