package dev.telltale.internal.client.recording;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.testing.Child;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NarrowingTest {
    @TempDir
    Path directory;

    private Path file;

    /** A job of 10 s, with a step each second. The step of second n takes n ms. */
    @BeforeEach
    void record() throws IOException {
        Script script = new Script("shop");
        long job = script.span("job", 0, 0, 10 * SECOND, "customer", "c7");
        for (int second = 1; second < 10; second++) {
            script.span("step", job, second * SECOND, second * MS);
            script.event("beat", 0, second * SECOND, "n", second);
            script.drop("lost", second * SECOND + 500 * MS, 100);
        }
        script.span("other", 0, SECOND, MS);
        file = script.write(directory.resolve("a@b.telltale"));
    }

    @Test
    void aRangeHasOnlyItsOwnEventsDropsAndTime() throws Exception {
        Opened part = open("@3s..6s");

        assertThat(part.status().message()).isEmpty();
        assertThat(Opened.counts(part.model()))
                .containsEntry("step.stop", 3L)
                .containsEntry("beat", 3L)
                .containsEntry("lost", 300L)
                .doesNotContainKey("other.stop");
        assertThat(part.row("step").maxNanos()).isEqualTo(5 * MS);
        assertThat(part.model().totals().sinceNanos()).isEqualTo(Script.EPOCH + 3 * SECOND);
        assertThat(part.model().totals().nowNanos()).isEqualTo(Script.EPOCH + 6 * SECOND);
    }

    @Test
    void aSpanThatBeganEarlierKeepsItsChildrenAndFields() throws Exception {
        List<Trace> traces = open("@7.5s..").model().traces();

        assertThat(traces).hasSize(1);
        assertThat(traces.get(0).root().field("customer")).isEqualTo("c7");
        assertThat(traces.get(0).root().children()).hasSize(2);
    }

    @Test
    void aRangePastTheEndSaysHowLongTheRecordingIs() throws Exception {
        assertThat(open("@1m..").status().message()).contains("lasts 10.5s");
    }

    @ParameterizedTest
    @CsvSource({"@5..9,is not a time range", "@5s,is not a time range", "@9s..5s,is empty", "@,is not a time range"})
    void aBadRangeIsExplained(String suffix, String words) {
        assertThatThrownBy(() -> open(suffix)).hasMessageContaining(words);
    }

    @Test
    void anAtSignInAFilesNameIsNoRange() throws Exception {
        assertThat(RecordingTarget.narrowed(file.toString())).isEmpty();
        assertThat(RecordingTarget.narrowed(file + "@..1500ms").orElseThrow().label())
                .isEqualTo("a@b.telltale@..1.5s");
    }

    @Test
    void aCopyStopsAtExactlyItsCount() throws Exception {
        assertThat(copy(Filter.ALL, 7).model().totals().received()).isEqualTo(7);
    }

    @Test
    void aFilteredCopyKeepsWholeTracesAndLooseEventsThatPass() throws Exception {
        Opened copy = copy(Filter.parse("(name = step and duration > 8ms) or n = 2"), Long.MAX_VALUE);

        assertThat(Opened.counts(copy.model()))
                .isEqualTo(Map.of("job.start", 1L, "job.stop", 1L, "step.start", 9L, "step.stop", 9L, "beat", 1L));
        assertThat(copy.model().traces()).extracting(Trace::size).containsExactly(10);
    }

    private Opened open(String suffix) throws ClientException {
        return Opened.of(RecordingTarget.narrowed(file + suffix).orElseThrow());
    }

    private Opened copy(Filter filter, long count) throws Exception {
        Path copy = directory.resolve("copy.telltale");
        try (Recorder recorder = Recorder.start(List.of(new RecordingTarget(file)), copy, false, filter, count)) {
            assertThat(recorder.awaitEnd(Child.PATIENCE)).isTrue();
            recorder.finish();
        }
        Opened opened = Opened.of(copy);
        assertThat(opened.status().message()).isEmpty();
        return opened;
    }
}
