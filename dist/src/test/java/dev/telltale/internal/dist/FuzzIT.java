package dev.telltale.internal.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.internal.protocol.RecordingHeader;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.SampleEncoder;
import dev.telltale.internal.protocol.sample.SampleRound;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A short seeded run of Jazzer on each parser. {@code -Dfuzz.factor=50} makes it a long one. */
class FuzzIT {
    private static final int FACTOR = Integer.getInteger("fuzz.factor", 1);

    private static byte[] recording;

    @TempDir
    Path directory;

    /** Makes the recording that the fuzzer starts from. */
    public static final class Seed {
        private Seed() {}

        public static void main(String[] arguments) {
            Telltale.span("s").with("k", Map.of("a", List.of(1, 2.5))).run(span -> {
                Telltale.event("e").measure("duration", 1).emit();
                Telltale.event("h.start").emit();
                Telltale.span("s")
                        .traceparent("00-" + "1".repeat(32) + "-" + "2".repeat(16) + "-01")
                        .run(inner -> {});
            });
        }
    }

    @BeforeAll
    static void record(@TempDir Path directory) throws Exception {
        Path file = directory.resolve("seed.telltale");
        try (Child seed = Child.java(Jdk.current(), directory, List.of("-Dtelltale.record=" + file), Seed.class)) {
            assertThat(seed.awaitExit()).isZero();
        }
        recording = Files.readAllBytes(file);
    }

    @Test
    void noFramesBreakTheModel() throws Exception {
        fuzz(FuzzTargets.Frames.class, Arrays.copyOfRange(recording, RecordingHeader.BYTES, recording.length), 8_000);
    }

    @Test
    void noFileBreaksTheReaderOfRecordings() throws Exception {
        fuzz(FuzzTargets.Recordings.class, recording, 2_000);
    }

    @Test
    void noBytesBreakTheSampleDecoder() throws Exception {
        CallStack stack = CallStack.of(
                List.of(new CodeLocation("a.B", "c", "B.java", 4, CodeLocation.Origin.APPLICATION), CodeLocation.CUT));
        StackSample.Blocker blocker = new StackSample.Blocker("l", "h", Activity.SLEEP, stack.caller(), true);
        SampleRound round = new SampleRound(
                1,
                2,
                3,
                SampleRound.JvmUsage.NONE,
                List.of(new StackSample(1, "t", 2, Activity.LOCK, stack, 1, 10, 0, 0, blocker)),
                List.of(new CallSite(2, stack)));
        fuzz(FuzzTargets.Samples.class, new SampleEncoder().encode(round).get(0).bytes(), 8_000);
    }

    @Test
    void noTextBreaksTheFilterParser() throws Exception {
        fuzz(
                FuzzTargets.Filters.class,
                "a > 1ms and (b ~ \"t\" or not c.d.0 != null)".getBytes(StandardCharsets.UTF_8),
                50_000);
    }

    @Test
    void noTextBreaksTheSqlTokenizer() throws Exception {
        fuzz(
                FuzzTargets.Statements.class,
                "insert /* c */ into \"t\" values (-1e3, E'\\'', $a$b$a$), (:p, {d '1'}) -- x in (array[1, ?::int])"
                        .getBytes(StandardCharsets.UTF_8),
                20_000);
    }

    private void fuzz(Class<?> target, byte[] seed, int runs) throws IOException, InterruptedException {
        Path corpus = Files.createDirectory(directory.resolve("corpus"));
        Files.write(corpus.resolve("seed"), seed);
        ProcessBuilder command = new ProcessBuilder(
                Jdk.current().java().toString(),
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + target.getName(),
                "--instrumentation_includes=dev.telltale.internal.**",
                "--hooks=true",
                "-seed=1",
                "-runs=" + runs * FACTOR,
                "-timeout=30",
                corpus.toString());
        try (Child jazzer = Child.start(command.directory(directory.toFile()), directory)) {
            jazzer.process().waitFor();
            assertThat(jazzer.awaitExit()).as(jazzer::output).isZero();
            assertThat(jazzer.output()).contains("Done " + runs * FACTOR + " runs");
        }
    }
}
