package dev.telltale.internal.bench.stream;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.StreamListener;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.HdrHistogram.Histogram;

/** Measures the stream from an emitting process into a model in this one. */
public final class StreamSuite {
    private static final int MILLION = 1_000_000;
    private static final int STEP_SECONDS = 5;
    private static final List<Integer> MILLIONS_A_SECOND = List.of(1, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16);

    private StreamSuite() {}

    public static void main(String[] arguments) throws Exception {
        List<String> parts =
                arguments.length == 0 ? List.of("rate", "delay", "idle", "scale", "faults") : List.of(arguments);
        if (parts.contains("rate")) {
            double jfr = Math.max(JfrStreaming.eventsPerSecond(), JfrStreaming.eventsPerSecond());
            BenchmarkReport.figure("JFR streaming in one process, better of two", jfr / MILLION, "M events/s");
            for (String what : List.of("events", "spans")) {
                double rate = highestRateWithoutDrops(what);
                BenchmarkReport.atLeast("Sustained with none dropped, " + what, rate / MILLION, "M events/s", 1);
                BenchmarkReport.atLeast("Sustained, " + what + " / JFR", rate / jfr, "x", 0.5);
            }
        }
        if (parts.contains("delay")) {
            delay();
        }
        if (parts.contains("idle")) {
            idle();
        }
        if (parts.contains("scale")) {
            scale("names", 1_000);
            scale("threads", 100);
            scale("trace", 100_000);
        }
        if (parts.contains("faults")) {
            Faults.measure();
        }
    }

    /**
     * Raises the rate in steps until events are dropped, or the emitter itself cannot go faster. As JFR does, a step gets
     * two tries: one stall of the machine would otherwise decide the figure.
     */
    private static double highestRateWithoutDrops(String what) throws Exception {
        try (EmitterWithModel rig = rig();
                Feed feed = rig.watch()) {
            rig.run(what, 3 * MILLION, MILLION, 0);
            double best = 0;
            for (int millions : MILLIONS_A_SECOND) {
                EmitterWithModel.Outcome step = step(rig, what, millions);
                if (step.dropped() > 0) {
                    step = step(rig, what, millions);
                }
                best = step.dropped() == 0 ? Math.max(best, step.perSecond()) : best;
                if (step.dropped() > 0 || step.perSecond() < 0.9 * millions * MILLION) {
                    break;
                }
            }
            return best;
        }
    }

    private static EmitterWithModel.Outcome step(EmitterWithModel rig, String what, int millions) throws Exception {
        EmitterWithModel.Outcome step = rig.run(what, millions * MILLION * STEP_SECONDS, millions * MILLION, 0);
        BenchmarkReport.count("  " + what + " at " + millions + " M/s: dropped", step.dropped());
        return step;
    }

    private static EmitterWithModel rig() throws Exception {
        return new EmitterWithModel(Jmh.TOUCHED_HEAP.toArray(String[]::new));
    }

    private static void delay() throws Exception {
        Histogram delays = new Histogram(2);
        try (EmitterWithModel rig = rig();
                Feed feed = rig.watch()) {
            rig.model.addListener(new StreamListener() {
                @Override
                public boolean wants(String name) {
                    return true;
                }

                @Override
                public synchronized void event(EventRecord event) {
                    delays.recordValue(Math.max(
                            0,
                            Duration.between(Instant.EPOCH.plusNanos(event.timeNanos()), Instant.now())
                                    .toNanos()));
                }
            });
            rig.run("events", 300_000, 100_000, 0);
            Thread.sleep(500);
            delays.reset();
            long dropped = rig.run("events", MILLION, 100_000, 0).dropped();
            Thread.sleep(500);
            BenchmarkReport.figure("Emit to client at 100,000/s, p50", delays.getValueAtPercentile(50) / 1e6, "ms");
            BenchmarkReport.atMost(
                    "Emit to client at 100,000/s, p99 (" + dropped + " dropped)",
                    delays.getValueAtPercentile(99) / 1e6,
                    "ms",
                    50);
        }
        BenchmarkReport.figure("JFR streaming, p99", JfrStreaming.delayP99Nanos(100_000, 5) / 1e6, "ms");
    }

    private static void idle() throws Exception {
        try (EmitterWithModel rig = rig()) {
            long before = rig.ask("probe-cpu", 0, 0, 0);
            Thread.sleep(20_000);
            BenchmarkReport.atMost(
                    "Listening with no console, per mille of a core",
                    (rig.ask("probe-cpu", 0, 0, 0) - before) / 20e6,
                    "",
                    1);
        }
    }

    /** The same two million spans, spread over a size and over ten times that size. */
    private static void scale(String what, int usual) throws Exception {
        for (int size : List.of(usual, usual * 10)) {
            long heapBefore = EmitterWithModel.liveHeapBytes();
            try (EmitterWithModel rig = rig();
                    Feed feed = rig.watch()) {
                rig.run(what, 4 * MILLION, MILLION, size);
                EmitterWithModel.Outcome outcome = rig.run(what, 4 * MILLION, MILLION, size);
                String label = size + " " + (what.equals("trace") ? "spans in a trace" : what);
                BenchmarkReport.figure(
                        label + ": CPU of both sides for a span (" + outcome.dropped() + " dropped)",
                        2.0 * outcome.cpuNanos() / outcome.events(),
                        "ns");
                BenchmarkReport.figure(label + ": the program's live heap", rig.ask("heap", 0, 0, 0) / 1e6, "MB");
                BenchmarkReport.figure(
                        label + ": the model's live heap", (EmitterWithModel.liveHeapBytes() - heapBefore) / 1e6, "MB");
            }
        }
    }
}
