package dev.telltale.internal.bench.stream;

import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/** An {@link ScriptedEmitter} in a process of its own, and a model in this one. */
public final class EmitterWithModel implements AutoCloseable {
    private static final Set<String> ONE_EVENT_A_CALL = Set.of("events", "new-names", "unclosed");

    final Model model = new Model();

    private final Child emitter;
    private final Path socket;

    /**
     * @param nanos from the first call until the model had counted every event
     * @param cpuNanos of both processes together
     */
    record Outcome(long events, long dropped, long nanos, long cpuNanos, long answer) {
        double perSecond() {
            return events * 1e9 / nanos;
        }
    }

    public EmitterWithModel(String... options) throws IOException, InterruptedException {
        emitter = Child.java(Jdk.current(), ProjectDirectory.scratch(), List.of(options), ScriptedEmitter.class);
        socket = Path.of(emitter.awaitLine("socket ").substring("socket ".length()));
    }

    public Path socket() {
        return socket;
    }

    public Child emitter() {
        return emitter;
    }

    static long liveHeapBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    Feed watch() throws ClientException, InterruptedException {
        return new ProgramDiscovery().resolve(socket.toString()).open(model);
    }

    public long ask(String what, int calls, int callsPerSecond, int size) throws IOException, InterruptedException {
        emitter.send(what + " " + calls + " " + callsPerSecond + " " + size);
        return Long.parseLong(emitter.awaitLine("answer ").substring("answer ".length()));
    }

    /** A span is two events. */
    Outcome run(String what, int events, int eventsPerSecond, int size) throws IOException, InterruptedException {
        int perCall = ONE_EVENT_A_CALL.contains(what) ? 1 : 2;
        StreamTotals before = model.totals();
        long cpuBefore = cpuNanos();
        long began = System.nanoTime();
        long answer = ask(what, events / perCall, eventsPerSecond / perCall, size);
        StreamTotals after = model.totals();
        for (;
                after.received() + after.dropped() < before.received() + before.dropped() + events;
                after = model.totals()) {
            if (System.nanoTime() - began > Child.PATIENCE.toNanos()) {
                throw new IllegalStateException("Received plus dropped is not what was emitted: " + after);
            }
            Thread.sleep(2);
        }
        return new Outcome(
                events, after.dropped() - before.dropped(), System.nanoTime() - began, cpuNanos() - cpuBefore, answer);
    }

    @Override
    public void close() {
        emitter.close();
    }

    private long cpuNanos() {
        return cpuNanos(ProcessHandle.current()) + cpuNanos(emitter.process().toHandle());
    }

    public static long cpuNanos(ProcessHandle process) {
        return process.info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
    }
}
