package dev.telltale.metrics;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.Telltale;
import dev.telltale.internal.metrics.background.Batcher;
import dev.telltale.internal.metrics.background.DropCounter;
import dev.telltale.internal.metrics.background.SettingChecks;
import dev.telltale.internal.metrics.background.Workers;
import dev.telltale.internal.value.Throwables;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gathers events, and gives them to a sink in order, in batches, on one daemon thread. A batch goes when it is full or
 * its first event has waited for the interval. If the sink throws, the same batch is tried again after a growing pause,
 * so a sink may see a batch twice.
 *
 * <pre>{@code
 * BatchHandler audit = BatchHandler.of(events -> insertAll(events)).size(500).start();
 * Telltale.attach("audit", "shop.order.*", audit);
 * }</pre>
 *
 * <p>The emitter never waits. Events are dropped if the queue is full or their batch has used up its attempts. Drops are
 * counted by {@link #dropped()} and in the event {@code telltale.handler.dropped}.
 */
public final class BatchHandler implements Handler, AutoCloseable {
    /** Takes batches, one at a time. */
    @FunctionalInterface
    public interface Sink<T> {
        /** @param batch unmodifiable and never empty */
        void send(List<T> batch) throws Exception;
    }

    private static final AtomicInteger HANDLERS = new AtomicInteger();

    private final Handler intake;
    private final Batcher<?> batcher;
    private final DropCounter drops;

    private <T> BatchHandler(Builder<T> settings) {
        String name = settings.name != null ? settings.name : "batch-" + HANDLERS.incrementAndGet();
        drops = new DropCounter(name);
        Batcher<T> typed = new Batcher<>(
                name,
                new Batcher.Settings(
                        settings.size,
                        settings.interval,
                        settings.capacity,
                        settings.attempts,
                        settings.backoff,
                        settings.deadline),
                settings.sink,
                drops);
        Function<Event, ? extends @Nullable T> transform = settings.transform;
        batcher = typed;
        intake = event -> {
            T item = transform.apply(event);
            if (item != null) {
                typed.add(item);
            }
        };
    }

    /** Batches the events themselves. Their metadata values are the emitter's own objects, and are not masked. */
    public static Builder<Event> of(Sink<Event> sink) {
        return of(event -> event, sink);
    }

    /**
     * Batches the result of the transform for each event. The transform runs on the emitting thread. If it returns
     * null, the event is left out.
     */
    public static <T> Builder<T> of(Function<Event, ? extends @Nullable T> transform, Sink<T> sink) {
        return new Builder<>(transform, sink);
    }

    @Override
    public void handle(Event event) {
        try {
            if (!drops.isOwn(event)) {
                intake.handle(event);
            }
        } catch (Exception e) {
            drops.add(1, "its transform threw " + Throwables.summary(e));
        }
    }

    /** The number of events that the sink has taken. */
    public long delivered() {
        return batcher.delivered();
    }

    /** The number of events lost so far. */
    public long dropped() {
        return drops.total();
    }

    /** Delivers what is queued until the deadline, drops the rest and ends the thread. The JVM's exit does the same. */
    @Override
    public void close() {
        batcher.close();
    }

    /** The settings of a batch handler. One that is out of range is an {@link IllegalArgumentException}. */
    public static final class Builder<T> {
        private final Function<Event, ? extends @Nullable T> transform;
        private final Sink<T> sink;
        private @Nullable String name;
        private int size = 100;
        private int capacity = 10_000;
        private int attempts = 8;
        private Duration interval = Duration.ofSeconds(1);
        private Duration backoff = Duration.ofMillis(250);
        private Duration deadline = Workers.DEFAULT_DEADLINE;

        private Builder(Function<Event, ? extends @Nullable T> transform, Sink<T> sink) {
            this.transform = transform;
            this.sink = sink;
        }

        /** The name for its thread and for its reports of dropped events. */
        public Builder<T> named(String name) {
            this.name = name;
            return this;
        }

        /** The most events in a batch; 100 by default. */
        public Builder<T> size(int events) {
            size = SettingChecks.range("size", events, 1, 1_000_000);
            return this;
        }

        /** How long an event waits for its batch to fill; one second by default. */
        public Builder<T> interval(Duration time) {
            interval = SettingChecks.time("interval", time);
            return this;
        }

        /** The most events that wait, besides the batch being sent; 10,000 by default. */
        public Builder<T> capacity(int events) {
            capacity = SettingChecks.range("capacity", events, 1, 10_000_000);
            return this;
        }

        /**
         * The most attempts for a batch, and the first pause between them, which doubles up to 30 s. The defaults are 8
         * and 250 ms.
         */
        public Builder<T> retry(int attempts, Duration firstPause) {
            this.attempts = SettingChecks.range("attempts", attempts, 1, 1_000_000);
            backoff = SettingChecks.time("firstPause", firstPause);
            return this;
        }

        /** How long closing may take; two seconds by default. */
        public Builder<T> deadline(Duration time) {
            deadline = SettingChecks.time("deadline", time);
            return this;
        }

        /** Starts the thread. Attach the result with {@link Telltale#attach}; detaching does not close it. */
        public BatchHandler start() {
            return new BatchHandler(this);
        }
    }
}
