package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatchHandlerTest extends Fixture {
    private final List<List<Integer>> batches = new CopyOnWriteArrayList<>();

    @Test
    void flushesBySizeAndTheRestOnClosing() {
        BatchHandler handler =
                attached("b.x", numbers(batches::add).size(2).interval(NEVER).start());
        emitUpTo(5);
        await().until(() -> batches.size() == 2);
        handler.close();
        emit("b.x", 9);

        assertThat(batches).containsExactly(List.of(0, 1), List.of(2, 3), List.of(4));
        assertThat(handler.delivered()).isEqualTo(5);
        assertThat(handler.dropped()).isEqualTo(1);
    }

    @Test
    void aThreadWhoseInterruptIsSetStillGetsItsLastBatchDelivered() {
        BatchHandler handler = attached(
                "b.x", numbers(batches::add).interval(NEVER).deadline(NEVER).start());
        emitUpTo(3);

        Thread.currentThread().interrupt();
        handler.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(handler.delivered()).isEqualTo(3);
    }

    @Test
    void flushesByIntervalThoughEventsNeverPause() {
        attached(
                "b.x",
                numbers(batches::add)
                        .size(1_000_000)
                        .capacity(1_000_000)
                        .interval(Duration.ofMillis(100))
                        .start());

        await().until(() -> {
            emit("b.x", 1);
            return batches.size() >= 3;
        });
    }

    @Test
    void aFailedBatchIsTriedAgainAfterGrowingPausesAndKeepsItsPlace() {
        List<Long> times = new CopyOnWriteArrayList<>();
        BatchHandler handler = attached(
                "b.x",
                numbers(batch -> {
                            times.add(System.nanoTime());
                            if (times.size() < 4) {
                                throw new IOException("down");
                            }
                            batches.add(batch);
                        })
                        .size(2)
                        .interval(NEVER)
                        .retry(4, Duration.ofMillis(20))
                        .start());
        emitUpTo(4);
        await().until(() -> handler.delivered() == 4);

        assertThat(batches).containsExactly(List.of(0, 1), List.of(2, 3));
        assertThat(Duration.ofNanos(times.get(3) - times.get(2))).isGreaterThanOrEqualTo(Duration.ofMillis(80));
    }

    @Test
    void aBatchThatUsesUpItsAttemptsIsDroppedAndTheNextGoes() {
        BatchHandler handler = attached(
                "b.x",
                numbers(batch -> {
                            batches.add(batch);
                            if (batch.contains(0)) {
                                throw new IOException("poison");
                            }
                        })
                        .size(1)
                        .retry(3, SOON)
                        .start());
        emitUpTo(2);
        await().until(() -> handler.delivered() == 1);

        assertThat(batches).containsExactly(List.of(0), List.of(0), List.of(0), List.of(1));
        assertThat(handler.dropped()).isEqualTo(1);
    }

    @Test
    void closingCutsALongPauseShortForALastAttempt() {
        BatchHandler handler = attached(
                "b.x",
                numbers(batch -> {
                            batches.add(batch);
                            if (batches.size() == 1) {
                                throw new IOException("down");
                            }
                        })
                        .size(1)
                        .retry(5, NEVER)
                        .deadline(NEVER)
                        .start());
        emitUpTo(1);
        await().until(() -> batches.size() == 1);
        handler.close();

        assertThat(handler.delivered()).isEqualTo(1);
    }

    @Test
    void aSinkThatHangsBoundsTheQueueAndCannotHoldUpClosing() throws InterruptedException {
        CountDownLatch entered = new CountDownLatch(1);
        Semaphore never = new Semaphore(0);
        BatchHandler handler = attached(
                "b.x",
                numbers(batch -> {
                            entered.countDown();
                            never.acquireUninterruptibly();
                        })
                        .size(1)
                        .capacity(3)
                        .deadline(SOON)
                        .start());
        emitUpTo(1);
        entered.await();
        emitUpTo(10);
        assertThat(handler.dropped()).isEqualTo(7);
        handler.close();
        never.release();

        assertThat(handler.dropped()).isEqualTo(11);
        assertThat(handler.delivered()).isZero();
    }

    private static BatchHandler.Builder<Integer> numbers(BatchHandler.Sink<Integer> sink) {
        return BatchHandler.of(event -> event.measurement("n").intValue(), sink);
    }

    private static void emitUpTo(int count) {
        IntStream.range(0, count).forEach(n -> emit("b.x", n));
    }
}
