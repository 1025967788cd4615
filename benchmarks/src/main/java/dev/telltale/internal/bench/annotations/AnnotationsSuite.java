package dev.telltale.internal.bench.annotations;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.weaver.annotation.DirectoryWeaver;
import dev.telltale.internal.weaver.annotation.PurgePolicy;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;

/** Measures woven methods while they are off, and on with a handler. */
public final class AnnotationsSuite {
    private AnnotationsSuite() {}

    public static void main(String[] arguments) throws IOException, RunnerException {
        // JMH gives its forks this JVM's class path.
        System.setProperty(
                "java.class.path", weaveSubjects() + File.pathSeparator + System.getProperty("java.class.path"));

        Jmh off = Jmh.run(TracedBenchmark.class, options -> options.exclude("byHand"));
        BenchmarkReport.figure("The method alone", off.nanos("plain"), "ns");
        BenchmarkReport.figure("Purged, added", off.nanos("purged") - off.nanos("plain"), "ns");
        BenchmarkReport.atMost("Span, off, added", off.nanos("span") - off.nanos("plain"), "ns", 2);
        BenchmarkReport.atMost("Span, off", off.bytes("span"), "B", 0);
        BenchmarkReport.atMost("One-shot, off, added", off.nanos("oneShot") - off.nanos("plain"), "ns", 2);
        BenchmarkReport.atMost("One-shot, off", off.bytes("oneShot"), "B", 0);
        BenchmarkReport.figure("Memoize, a hit", off.nanos("memoized"), "ns");

        Jmh on = Jmh.run(
                TracedBenchmark.class,
                options -> options.param("handled", "true").exclude("\\.(plain|purged|memoized)$"));
        BenchmarkReport.figure("Hand-written span with two arguments, handled", on.nanos("byHand"), "ns");
        BenchmarkReport.figure("Hand-written span with two arguments, handled", on.bytes("byHand"), "B");
        BenchmarkReport.figure("Span, handled", on.bytes("span"), "B");
        BenchmarkReport.atMost(
                "Span, handled, to the hand-written", on.nanos("span") / on.nanos("byHand"), "times", 1.2);
        BenchmarkReport.atMost(
                "One-shot, handled, to the same", on.nanos("oneShot") / on.nanos("byHand"), "times", 1.2);
    }

    private static Path weaveSubjects() throws IOException {
        Path target = ProjectDirectory.root().resolve("benchmarks/target");
        String file = Subjects.class.getName().replace('.', '/') + ".class";
        Path woven = target.resolve("woven");
        Files.createDirectories(woven.resolve(Subjects.class.getPackageName().replace('.', '/')));
        Files.copy(target.resolve("classes").resolve(file), woven.resolve(file), StandardCopyOption.REPLACE_EXISTING);
        DirectoryWeaver.weave(woven, List.of(), PurgePolicy.of("debug", false), null);
        return woven;
    }
}
