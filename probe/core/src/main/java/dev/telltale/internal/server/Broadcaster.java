package dev.telltale.internal.server;

import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Tick;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.sample.Sampler;
import dev.telltale.internal.sample.ThreadDump;
import dev.telltale.internal.span.EmitWarmUp;
import dev.telltale.internal.stream.Buffers;
import dev.telltale.internal.stream.Clock;
import dev.telltale.internal.stream.EventStream;
import dev.telltale.internal.value.Throwables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Feeds the stream to every subscriber, and keeps events on while one of them watches. Drain thread only. */
final class Broadcaster {
    private static final long IDLE_TICK_NANOS = 250_000_000;
    private static final long STATE_NANOS = 500_000_000;
    private static final long MAX_TICK_DELAY_NANOS = 100_000_000;
    /** How far ticks, counts and replies may exceed a subscriber's limit for batches. */
    private static final long CONTROL_BYTES = 256 << 10;

    private final long bufferBytes = Settings.bufferBytes();
    private final long instance = SpanScope.newId();
    private final String programName = Settings.programName();
    private final String version = Settings.version();
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final List<Subscriber> watchers = new ArrayList<>();
    private final Map<String, String> state = new HashMap<>();
    private @Nullable Buffers buffers;
    private @Nullable Sampler sampler;
    private long tickedNanos;
    private long stateReadNanos;
    private boolean flowing;

    static {
        ThreadDump dump = new ThreadDump();
        Extensions.command("threads", (request, session) -> dump.answer());
    }

    boolean isWatcher(Subscriber subscriber) {
        return watchers.contains(subscriber);
    }

    void sendToAll(Frame frame) {
        subscribers.forEach(subscriber -> subscriber.send(frame));
    }

    boolean isWatched() {
        return !watchers.isEmpty();
    }

    /** Sends the hello, the registry, the state and the first tick. Events are on before that tick is sent. */
    void add(Subscriber subscriber, boolean watch, boolean sample) {
        if (watch) {
            // Buffered records are older than this subscriber, so it must not get them.
            round(false);
            watchers.add(subscriber);
            if (sample && samplingObstacle().isEmpty()) {
                subscriber.enableSamples();
                sampler = sampler == null ? Sampler.start() : sampler;
            }
            EventStream.nextEpoch();
        }
        Tick now = Clock.tick();
        if (watch && buffers == null) {
            EmitWarmUp.run();
            buffers = Registry.startStreaming(bufferBytes);
        }
        subscriber.greeted = true;
        subscribers.add(subscriber);
        subscriber.send(hello(now));
        readState(now.monotonicNanos());
        subscriber.tick(now, state, Long.MAX_VALUE);
    }

    void remove(Subscriber subscriber) {
        subscribers.remove(subscriber);
        if (watchers.remove(subscriber) && watchers.isEmpty()) {
            buffers = null;
            Registry.stopStreaming();
        }
        if (sampler != null && watchers.stream().noneMatch(Subscriber::wantsSamples)) {
            sampler.stop();
            sampler = null;
        }
    }

    /**
     * Moves what is buffered to the subscribers, and returns the number of bytes.
     *
     * @param last whether to send the final counts and state, however far behind a subscriber is
     */
    long round(boolean last) {
        Tick tick = Clock.tick();
        long share = shareBytes();
        // Samples are collected before the records and sent after them, so their spans' starts arrive first.
        boolean samplesDue = sampler != null && sampler.isMidRound();
        List<SampleRound> rounds = sampler == null ? List.of() : sampler.takeRounds();
        long bytes = 0;
        if (buffers != null) {
            bytes = buffers.drain((batch, offset, length) -> {
                for (Subscriber watcher : watchers) {
                    watcher.offer(batch, offset, length, share);
                }
            });
            EventStream.takeDrops(
                    Registry.handles(), (nameId, count) -> watchers.forEach(watcher -> watcher.dropped(nameId, count)));
        }
        rounds.forEach(samples -> watchers.forEach(watcher -> watcher.offer(samples, maxBacklogBytes())));
        // A tick lets a console finish traces, so it waits for samples that may belong to them.
        if (samplesDue && !last && tick.monotonicNanos() - tickedNanos < MAX_TICK_DELAY_NANOS) {
            flowing |= bytes > 0;
            return bytes;
        }
        // A round can pick up records that are newer than its tick, so one more tick follows the last of them.
        boolean due = last || bytes > 0 || flowing || tick.monotonicNanos() - tickedNanos >= IDLE_TICK_NANOS;
        flowing = bytes > 0;
        if (due && !subscribers.isEmpty()) {
            if (last || tick.monotonicNanos() - stateReadNanos >= STATE_NANOS) {
                readState(tick.monotonicNanos());
            }
            tickedNanos = tick.monotonicNanos();
            subscribers.forEach(subscriber -> subscriber.tick(tick, state, last ? Long.MAX_VALUE : maxBacklogBytes()));
        }
        return bytes;
    }

    long maxBacklogBytes() {
        return shareBytes() + CONTROL_BYTES;
    }

    /** One watcher may fall behind by the size of the buffers, and all of them together by twice that. */
    private long shareBytes() {
        return Math.max(Buffers.MAX_CHUNK_BYTES, 2 * bufferBytes / Math.max(2, watchers.size()));
    }

    Frame hello(Tick now) {
        return Frame.json(
                Frame.HELLO,
                ProgramPlaces.addedTo(Map.of(
                        "protocol",
                        Frame.PROTOCOL_VERSION,
                        "pid",
                        ProcessHandle.current().pid(),
                        "name",
                        programName,
                        "version",
                        version,
                        "java",
                        Runtime.version().toString(),
                        "instance",
                        instance,
                        "traceSalt",
                        SpanScope.TRACE_SALT,
                        "monotonic",
                        now.monotonicNanos(),
                        "time",
                        now.epochNanos(),
                        "noSamples",
                        samplingObstacle())));
    }

    /** Why there can be no stack samples, as a sentence for the user; empty if there can. */
    private static String samplingObstacle() {
        return Settings.get("sample").equalsIgnoreCase("false")
                ? "It was started with telltale.sample=false."
                : Sampler.obstacle();
    }

    private void readState(long nowNanos) {
        stateReadNanos = nowNanos;
        state.clear();
        Extensions.topics().forEach((topic, supplier) -> {
            Map<String, @Nullable Object> message = new HashMap<>();
            message.put("topic", topic);
            try {
                message.put("value", supplier.get());
            } catch (RuntimeException | LinkageError e) {
                message.put("error", Throwables.summary(e));
            }
            state.put(topic, Json.write(message));
        });
    }
}
