package dev.telltale.internal.client.jfr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.recorded.RecordedWork;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.recording.Opened;
import dev.telltale.internal.client.recording.RecordingTarget;
import dev.telltale.internal.client.recording.TimeRange;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JfrReaderTest {
    private static final String JDKS = "dev.telltale.internal.testing.Jdk#all";

    @TempDir
    static Path directory;

    @BeforeAll
    static void record() throws Exception {
        List<Child> children = new ArrayList<>();
        try {
            for (Jdk jdk : Jdk.all()) {
                children.add(Child.java(
                        jdk, directory, List.of(), RecordedWork.class, file(jdk).toString()));
            }
            for (Child child : children) {
                assertThat(child.awaitExit()).as(child.output()).isZero();
            }
        } finally {
            children.forEach(Child::close);
        }
    }

    /** The name has no ending, since the content decides. */
    private static Path file(Jdk jdk) {
        return directory.resolve("recording-" + jdk.version());
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void aContendedLockIsFoundWithItsLineAndItsHolder(Jdk jdk) throws Exception {
        Model model = Opened.of(file(jdk)).model();

        assertThat(model.sources()).extracting(ProgramRun::name).containsExactly("RecordedWork");
        assertThat(new Doctor(model).examine())
                .noneMatch(finding -> finding.rule() == FindingRule.UNDECLARED_EVENT)
                .filteredOn(finding -> finding.rule() == FindingRule.LOCK_CONTENTION)
                .anySatisfy(finding -> assertThat(finding.message())
                        .contains("The threads locker-*", "RecordedWork.locked(RecordedWork.java:", "sleeping"));
        assertThat(samples(model, "locker-", Activity.LOCK))
                .anyMatch(sample ->
                        sample.blocker() != null && sample.blocker().holder().startsWith("locker-"));
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void waitsAddUpToTheEventsInTheFile(Jdk jdk) throws Exception {
        Model model = Opened.of(file(jdk)).model();

        assertThat(nanos(model, "locker-", Activity.SLEEP)).isEqualTo(eventNanos(jdk, "jdk.ThreadSleep", "locker-"));
        assertThat(nanos(model, "locker-", Activity.LOCK))
                .isEqualTo(eventNanos(jdk, "jdk.JavaMonitorEnter", "locker-"));
        assertThat(model.profile().usage().gcNanos()).isPositive().isEqualTo(eventNanos(jdk, "jdk.GCPhasePause", ""));
        assertThat(model.profile().usage().heapMaxBytes()).isPositive();
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void aReadWithBothAnEventAndNativeSamplesCountsOnce(Jdk jdk) throws Exception {
        long measured = eventNanos(jdk, "jdk.SocketRead", "client");

        assertThat(nanos(Opened.of(file(jdk)).model(), "client", Activity.NETWORK))
                .isBetween(measured, measured * 3 / 2);
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void idleThreadsHaveNoTime(Jdk jdk) throws Exception {
        Model model = Opened.of(file(jdk)).model();

        assertThat(eventNanos(jdk, "jdk.ThreadPark", "idle-1")).isPositive();
        assertThat(nanos(model, "idle-1", Activity.WAITING) + nanos(model, "idle-1", Activity.IDLE))
                .isZero();
        assertThat(samples(model, "acceptor", Activity.NETWORK)).isEmpty();
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void allocationHasItsPlace(Jdk jdk) throws Exception {
        assertThat(samples(Opened.of(file(jdk)).model(), "cruncher", Activity.RUNNING))
                .anyMatch(sample -> sample.allocatedBytes() > 0
                        && sample.stack().toApplication().top().method().equals("crunch"));
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void customEventsAreSpansOrEventsWithTheirSamples(Jdk jdk) throws Exception {
        List<Trace> traces = Opened.of(file(jdk)).model().traces();

        assertThat(traces).hasSize(RecordedWork.CALLS).allSatisfy(trace -> {
            assertThat(trace.spans()).extracting(SpanNode::name).containsExactly("shop.Order", "shop.Payment");
            assertThat(trace.root().fields().metadata()).containsEntry("customer", "Ada");
            assertThat(trace.root().fields().measurements()).containsEntry("items", 3L);
            assertThat(trace.root().marks()).extracting(EventRecord::name).contains("shop.Shipped");
            assertThat(trace.spans().get(1).samples()).anyMatch(sample -> sample.activity() == Activity.SLEEP);
        });
    }

    @ParameterizedTest
    @MethodSource(JDKS)
    void itSaysWhatTheFileCannotShow(Jdk jdk) throws Exception {
        assertThat(Opened.of(file(jdk)).status().caveats())
                .contains("under 10.0ms", "had not ended", "cut at 64 frames", "stackdepth");
    }

    @Test
    void twoTimeRangesAddUpToTheWhole() throws Exception {
        Path file = file(Jdk.current());
        long parts = 0;
        for (String range : List.of("..500ms", "500ms..")) {
            Model part =
                    Opened.of(new RecordingTarget(file, TimeRange.parse(range))).model();
            parts += nanos(part, "locker-", Activity.SLEEP);
        }

        assertThat(parts).isEqualTo(nanos(Opened.of(file).model(), "locker-", Activity.SLEEP));
    }

    @Test
    void aFileThatIsCutOffShowsWhatCameBefore() throws Exception {
        byte[] whole = Files.readAllBytes(file(Jdk.current()));
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.writeBytes(whole);
        joined.write(whole, 0, 100);

        Opened inSecondChunk = Opened.of(Files.write(directory.resolve("cut"), joined.toByteArray()));
        Opened inOnlyChunk = Opened.of(Files.write(directory.resolve("cut"), Arrays.copyOf(whole, whole.length - 1)));

        assertThat(inSecondChunk.status().message()).contains("is cut off", "at byte " + whole.length);
        assertThat(inSecondChunk.model().traces()).hasSize(RecordedWork.CALLS);
        assertThat(inOnlyChunk.status().message()).contains("is cut off");
        assertThat(nanos(inOnlyChunk.model(), "locker-", Activity.SLEEP)).isPositive();
        assertThatThrownBy(() -> Opened.of(Files.write(directory.resolve("cut"), Arrays.copyOf(whole, 50))))
                .hasMessageContaining("is a Flight Recorder file that is cut off");
    }

    @Test
    void damageGivesAMessageAndNeverACrash() throws Exception {
        byte[] whole = Files.readAllBytes(file(Jdk.current()));
        Random random = new Random(7);
        for (int round = 0; round < 40 * Integer.getInteger("fuzz.factor", 1); round++) {
            byte[] bytes = Arrays.copyOf(whole, round % 4 == 0 ? 80 + random.nextInt(whole.length - 80) : whole.length);
            for (int change = 0; change <= round % 5; change++) {
                bytes[4 + random.nextInt(round % 2 == 0 ? 76 : bytes.length - 4)] = (byte) random.nextInt(256);
            }
            String message;
            try {
                message = Opened.of(Files.write(directory.resolve("fuzzed"), bytes))
                        .status()
                        .message();
            } catch (ClientException refused) {
                message = refused.getMessage();
            }
            assertThat(message).as("round " + round).doesNotContain("Exception", "Error", "could not be read");
        }
    }

    @Test
    void asyncProfilersWallSamplesAreToldApartByTheirFrames() throws Exception {
        Path library = directory.resolve("libasyncProfiler.so");
        String platform = System.getProperty("os.name") + "-" + System.getProperty("os.arch");
        assumeTrue(platform.equals("Linux-amd64"), "This test has async-profiler only for Linux on x64");
        try (InputStream in = ClassLoader.getSystemResourceAsStream("linux-x64/libasyncProfiler.so")) {
            Files.copy(Objects.requireNonNull(in), library);
        }
        Path file = directory.resolve("profiler.jfr");
        String agent = "-agentpath:" + library + "=start,event=itimer,wall=10ms,alloc=64k,lock,file=" + file;
        try (Child child = Child.java(Jdk.current(), directory, List.of(agent), RecordedWork.class)) {
            assertThat(child.awaitExit()).as(child.output()).isZero();
        }

        Model model = Opened.of(file).model();

        assertThat(nanos(model, "client", Activity.NETWORK)).isPositive();
        assertThat(nanos(model, "locker-", Activity.SLEEP)).isPositive();
        // With the lock events on top of the samples, the three threads would have more time than there was.
        assertThat(nanos(model, "locker-", Activity.LOCK))
                .isBetween(1L, 2 * model.profile().usage().sampledNanos());
        assertThat(samples(model, "cruncher", Activity.RUNNING))
                .anyMatch(sample -> sample.allocatedBytes() > 0)
                .anyMatch(sample -> sample.count() > 0 && sample.weightNanos() == sample.count() * 10_000_000)
                .noneMatch(sample ->
                        sample.stack().anyMatch(frame -> frame.className().contains(".so")));
    }

    private static List<StackSample> samples(Model model, String thread, Activity activity) {
        return model.profile().entries().stream()
                .map(ProfileEntry::sample)
                .filter(sample -> sample.thread().startsWith(thread) && sample.activity() == activity)
                .toList();
    }

    private static long nanos(Model model, String thread, Activity activity) {
        return samples(model, thread, activity).stream()
                .mapToLong(StackSample::weightNanos)
                .sum();
    }

    private static long eventNanos(Jdk jdk, String type, String thread) throws IOException {
        return RecordingFile.readAllEvents(file(jdk)).stream()
                .filter(event -> event.getEventType().getName().equals(type))
                .filter(event -> thread.isEmpty()
                        || String.valueOf(event.getThread().getJavaName()).startsWith(thread))
                .mapToLong(event -> event.getDuration().toNanos())
                .sum();
    }
}
