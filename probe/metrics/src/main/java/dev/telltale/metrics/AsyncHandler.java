package dev.telltale.metrics;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.Telltale;
import dev.telltale.internal.metrics.background.DropCounter;
import dev.telltale.internal.metrics.background.Mailbox;
import dev.telltale.internal.metrics.background.SettingChecks;
import dev.telltale.internal.metrics.background.Workers;
import dev.telltale.internal.value.Throwables;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hands events to a pool of daemon threads, so that slow work does not delay the emitter. Each shard is one thread with
 * a bounded queue, and keeps its events in order.
 *
 * <pre>{@code
 * AsyncHandler audit = AsyncHandler.calling(event -> store(event)).start();
 * Telltale.attach("audit", "shop.order.*", audit);
 * }</pre>
 *
 * <p>The emitter never waits. An event is dropped if its queue is full or your code throws on it, and the pool continues.
 * Drops are counted by {@link #dropped()} and in the event {@code telltale.handler.dropped}.
 */
public final class AsyncHandler implements Handler, AutoCloseable {
    private static final String PREFIX = "async.";
    private static final AtomicInteger POOLS = new AtomicInteger();

    private final @Nullable Handler target;
    private final Function<Event, ? extends @Nullable Object> shardKey;
    private final @Nullable Function<Event, ? extends Map<String, ?>> transform;
    private final List<Mailbox<Event>> shards;
    private final DropCounter drops;
    private final Workers workers;

    private AsyncHandler(Builder settings) {
        String name = settings.name != null ? settings.name : "async-" + POOLS.incrementAndGet();
        target = settings.target;
        shardKey = settings.shardKey;
        transform = settings.transform;
        shards = Stream.generate(() -> new Mailbox<Event>(settings.capacity))
                .limit(settings.shards)
                .toList();
        drops = new DropCounter(name);
        workers = new Workers(Workers.Stage.FEEDS, settings.deadline, this::dropRemaining);
        for (int i = 0; i < shards.size(); i++) {
            Mailbox<Event> shard = shards.get(i);
            workers.start(name + "-" + i, () -> work(shard));
        }
    }

    /** A pool that calls the handler, from several threads at once unless there is one shard. */
    public static Builder calling(Handler handler) {
        return new Builder(Objects.requireNonNull(handler));
    }

    /**
     * A pool that emits each event again as {@code async.NAME}. It ignores events whose names already begin with
     * {@code async.}.
     */
    public static Builder reemitting() {
        return new Builder(null);
    }

    @Override
    public void handle(Event event) {
        if (drops.isOwn(event) || (target == null && event.name().startsWith(PREFIX))) {
            return;
        }
        try {
            Mailbox<Event> shard = shards.get(Math.floorMod(Objects.hashCode(shardKey.apply(event)), shards.size()));
            Event toQueue = transform == null
                    ? event
                    : new TransformedEvent(
                            event,
                            Collections.unmodifiableMap(
                                    new LinkedHashMap<String, @Nullable Object>(transform.apply(event))));
            if (!shard.offer(toQueue)) {
                drops.add(1, workers.isClosing() ? "it is closed" : "its queue is full");
            }
        } catch (RuntimeException e) {
            drops.add(1, "its transform or shard key threw " + Throwables.summary(e));
        }
    }

    /** The number of events lost so far. */
    public long dropped() {
        return drops.total();
    }

    /** Handles queued events until the deadline, drops the rest and ends the threads. The JVM's exit does the same. */
    @Override
    public void close() {
        workers.close();
    }

    private void work(Mailbox<Event> shard) {
        while (!workers.isExpired() && !(workers.isClosing() && shard.size() == 0)) {
            Event event = shard.poll();
            if (event != null) {
                deliver(event);
            } else {
                drops.announceIfDue();
                shard.await(1, DropCounter.PERIOD_NANOS);
            }
        }
    }

    private void deliver(Event event) {
        try {
            if (target != null) {
                target.handle(event);
                return;
            }
            Map<String, @Nullable Object> metadata = new LinkedHashMap<>(event.metadata());
            String name = event.name();
            // A shard interleaves the spans of many threads, so a start cannot be paired with its ending by their
            // order.
            if (event.spanId() != 0
                    && (name.endsWith(".start") || name.endsWith(".stop") || name.endsWith(".exception"))) {
                metadata.put("span_context", event.spanId());
            }
            Telltale.execute(PREFIX + name, event.measurements(), metadata);
        } catch (Throwable e) {
            drops.add(1, "its handler threw " + Throwables.summary(e));
        }
    }

    private void dropRemaining() {
        drops.add(shards.stream().mapToLong(Mailbox::seal).sum(), "it was closed before they could be handled");
        drops.announce();
    }

    /** The settings of a pool. One that is out of range is an {@link IllegalArgumentException}. */
    public static final class Builder {
        private static final int MAX_SHARDS = 256;

        private final @Nullable Handler target;
        private @Nullable String name;
        private int shards = Math.min(MAX_SHARDS, Runtime.getRuntime().availableProcessors());
        private int capacity = 10_000;
        private Duration deadline = Workers.DEFAULT_DEADLINE;
        private Function<Event, ? extends @Nullable Object> shardKey =
                event -> Thread.currentThread().getId();
        private @Nullable Function<Event, ? extends Map<String, ?>> transform;

        private Builder(@Nullable Handler target) {
            this.target = target;
        }

        /** The name for its threads and for its reports of dropped events. */
        public Builder named(String name) {
            this.name = name;
            return this;
        }

        /** The processor count by default. */
        public Builder shards(int count) {
            shards = SettingChecks.range("shards", count, 1, MAX_SHARDS);
            return this;
        }

        /** Events with equal keys share a shard, and so keep their order. By default the key is the emitting thread. */
        public Builder shardBy(Function<Event, ? extends @Nullable Object> key) {
            shardKey = key;
            return this;
        }

        /** The most events that one shard holds; 10,000 by default. */
        public Builder capacity(int events) {
            capacity = SettingChecks.range("capacity", events, 1, 10_000_000);
            return this;
        }

        /**
         * Runs on the emitting thread and gives the metadata to hand over in place of the event's own. Use it to leave out
         * large objects, copy changing ones, or read thread-locals.
         */
        public Builder transform(Function<Event, ? extends Map<String, ?>> metadata) {
            transform = metadata;
            return this;
        }

        /** How long closing may take; two seconds by default. */
        public Builder deadline(Duration time) {
            deadline = SettingChecks.time("deadline", time);
            return this;
        }

        /** Starts the threads. Attach the result with {@link Telltale#attach}; detaching does not close it. */
        public AsyncHandler start() {
            return new AsyncHandler(this);
        }
    }
}
