package dev.telltale.internal.metrics.background;

import dev.telltale.internal.value.Throwables;
import dev.telltale.metrics.BatchHandler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Gathers items into batches and delivers them in order, on one thread. */
public final class Batcher<T> {
    private static final long MAX_BACKOFF_NANOS = 30_000_000_000L;
    private static final long CLOSING_BACKOFF_NANOS = 50_000_000;

    public record Settings(
            int size, Duration interval, int capacity, int attempts, Duration backoff, Duration deadline) {}

    /** What a sink throws when another attempt would get the same answer. */
    public static final class Refusal extends Exception {
        private static final long serialVersionUID = 1;

        public Refusal(String message) {
            super(message);
        }
    }

    /** What a sink throws when the receiver has asked for a pause. Nothing is sent until the delay has passed. */
    public static final class RetryLater extends Exception {
        private static final long serialVersionUID = 1;

        private final Duration delay;

        public RetryLater(String message, Duration delay) {
            super(message);
            this.delay = delay;
        }
    }

    private final Settings settings;
    private final BatchHandler.Sink<T> sink;
    private final Mailbox<T> mailbox;
    private final DropCounter drops;
    private final Workers workers;
    private final AtomicLong delivered = new AtomicLong();
    /** The size of the batch being sent. The thread that resets it counts the batch: the worker, or a close that timed out. */
    private final AtomicInteger inFlight = new AtomicInteger();

    /** When the pause that the receiver last asked for ends. */
    private long pauseEndNanos = System.nanoTime();

    public Batcher(String name, Settings settings, BatchHandler.Sink<T> sink, DropCounter drops) {
        this.settings = settings;
        this.sink = sink;
        this.drops = drops;
        mailbox = new Mailbox<>(settings.capacity());
        workers = new Workers(Workers.Stage.DELIVERS, settings.deadline(), this::dropRemaining);
        workers.start(name, this::run);
    }

    public void add(T item) {
        if (!mailbox.offer(item)) {
            drops.add(1, workers.isClosing() ? "it is closed" : "its queue is full");
        }
    }

    public long delivered() {
        return delivered.get();
    }

    public void close() {
        workers.close();
    }

    private void run() {
        int full = Math.min(settings.size(), settings.capacity());
        long sinceNanos = System.nanoTime();
        while (!workers.isExpired() && !(workers.isClosing() && mailbox.size() == 0)) {
            drops.announceIfDue();
            long leftNanos = sinceNanos + settings.interval().toNanos() - System.nanoTime();
            if (mailbox.size() == 0) {
                mailbox.await(1, DropCounter.PERIOD_NANOS);
                sinceNanos = System.nanoTime();
            } else if (mailbox.size() < full && leftNanos > 0 && !workers.isClosing()) {
                mailbox.await(full, leftNanos);
            } else {
                sinceNanos = System.nanoTime();
                if (!deliver(take(full)) && workers.isClosing()) {
                    return;
                }
            }
        }
    }

    private List<T> take(int most) {
        List<T> batch = new ArrayList<>();
        T item;
        while (batch.size() < most && (item = mailbox.poll()) != null) {
            batch.add(item);
            inFlight.incrementAndGet();
        }
        return List.copyOf(batch);
    }

    /** Returns false if the receiver seems to be down. */
    private boolean deliver(List<T> batch) {
        long backoffNanos = settings.backoff().toNanos();
        for (int attempt = 1; !batch.isEmpty(); attempt++) {
            if (!awaitPauseEnd()) {
                drops.add(inFlight.getAndSet(0), "it was closed during a pause that the receiver asked for");
                return false;
            }
            try {
                sink.send(batch);
                delivered.addAndGet(inFlight.getAndSet(0));
                break;
            } catch (Refusal refusal) {
                drops.add(inFlight.getAndSet(0), Throwables.message(refusal));
                break;
            } catch (Throwable failure) {
                if (failure instanceof RetryLater later) {
                    pauseEndNanos = System.nanoTime() + later.delay.toNanos();
                }
                if (attempt >= settings.attempts() || workers.isExpired()) {
                    drops.add(
                            inFlight.getAndSet(0),
                            "attempt " + attempt + " failed with " + Throwables.summary(failure));
                    return false;
                }
            }
            if (workers.isClosing()) {
                Workers.park(Math.min(backoffNanos, CLOSING_BACKOFF_NANOS));
            } else {
                // The jitter keeps many programs from returning to a recovered receiver at the same moment.
                workers.pause(backoffNanos + ThreadLocalRandom.current().nextLong(backoffNanos / 4));
            }
            backoffNanos = Math.max(backoffNanos, Math.min(2 * backoffNanos, MAX_BACKOFF_NANOS));
        }
        return true;
    }

    /** Returns false, without waiting further, if the handler must be closed before the pause ends. */
    private boolean awaitPauseEnd() {
        for (long left = pauseEndNanos - System.nanoTime(); left > 0; left = pauseEndNanos - System.nanoTime()) {
            if (workers.closesBefore(pauseEndNanos)) {
                return false;
            }
            drops.announceIfDue();
            Workers.park(Math.min(left, DropCounter.PERIOD_NANOS));
        }
        return true;
    }

    private void dropRemaining() {
        drops.add((long) mailbox.seal() + inFlight.getAndSet(0), "it was closed before they could be delivered");
        drops.announce();
    }
}
