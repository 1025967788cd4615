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

        Object first = cache.get(KEY, () -> {}, () -> {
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
                .isThrownBy(() -> cache.get(KEY, () -> {}, () -> {
                    Thread waiter = ask(cache, second);
                    await().atMost(Child.PATIENCE).until(() -> waiter.getState() == Thread.State.TIMED_WAITING);
                    throw new IllegalStateException();
                }));

        assertThat(second.join()).isEqualTo("second");
    }

    @Test
    void bodyMayAskForItsOwnKeyWithoutWaiting() throws Throwable {
        MemoCache cache = new MemoCache(8, Duration.ofDays(1));

        assertThat(cache.get(KEY, () -> {}, () -> cache.get(KEY, () -> {}, () -> "inner")))
                .isEqualTo("inner");
    }

    @Test
    void cacheDoesNotKeepTheCalledObjectAlive() throws Throwable {
        MemoCache cache = new MemoCache(8, Duration.ZERO);
        WeakReference<Object> target = useOnce(cache);

        await().atMost(Child.PATIENCE).until(() -> {
            System.gc();
            return target.refersTo(null);
        });

        assertThat(cache.get(new MemoKey(new Object(), new Object[0]), () -> {}, () -> "new"))
                .isEqualTo("new");
    }

    private static WeakReference<Object> useOnce(MemoCache cache) throws Throwable {
        Object target = new Object();
        cache.get(new MemoKey(target, new Object[0]), () -> {}, () -> "old");
        return new WeakReference<>(target);
    }

    private static Thread ask(MemoCache cache, CompletableFuture<Object> answer) {
        Thread thread = new Thread(() -> {
            try {
                answer.complete(cache.get(KEY, () -> {}, () -> "second"));
            } catch (Throwable e) {
                answer.completeExceptionally(e);
            }
        });
        thread.start();
        return thread;
    }
}
