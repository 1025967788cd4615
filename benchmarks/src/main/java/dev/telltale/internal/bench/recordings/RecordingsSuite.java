package dev.telltale.internal.bench.recordings;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real probe records ten million events. A new JVM with a 512 MB heap then opens them, and is timed from its launch. */
public final class RecordingsSuite {
    private static final long EVENTS = Long.getLong("events", 10_000_000);

    private RecordingsSuite() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path scratch = ProjectDirectory.scratch();
        Path file = scratch.resolve("large.telltale");
        List<String> recording = List.of("-Xmx1g", "-Dtelltale.buffer=128", "-Dtelltale.record=" + file);
        try (Child emitter =
                Child.java(Jdk.current(), scratch, recording, RequestEmitter.class, Long.toString(EVENTS))) {
            if (emitter.awaitExit() != 0) {
                throw new IOException(emitter.output());
            }
        }
        BenchmarkReport.figure("Size of the recording", Files.size(file) / 1e6, "MB");
        long launched = System.nanoTime();
        try (Child opener = Child.java(Jdk.current(), scratch, List.of("-Xmx512m"), Opener.class, file.toString())) {
            double events = number(opener, "opened");
            BenchmarkReport.atMost(
                    "Open it in a 512 MB heap, from the JVM's launch", (System.nanoTime() - launched) / 1e9, "s", 10);
            BenchmarkReport.atLeast("Events read as records", events, "events", (double) EVENTS);
            BenchmarkReport.figure("Processor time until it was open", number(opener, "cpu"), "s");
            BenchmarkReport.figure("Then find its findings", number(opener, "examined"), "ms");
            BenchmarkReport.figure("Then save what is retained", number(opener, "saved"), "ms");
            BenchmarkReport.figure("Then open what was saved", number(opener, "reopened"), "ms");
        }
    }

    private static double number(Child child, String word) throws InterruptedException {
        return Double.parseDouble(child.awaitLine(word + " ").substring(word.length() + 1));
    }
}
