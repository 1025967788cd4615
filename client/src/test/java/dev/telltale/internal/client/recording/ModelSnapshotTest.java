package dev.telltale.internal.client.recording;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.StatsRow;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelSnapshotTest {
    @TempDir
    Path directory;

    /** Far more traces than a model retains, at a rate that varies, with errors, plain events and drops. */
    private static Script busy(int seed, int seconds) {
        Random random = new Random(seed);
        Script script = new Script("shop");
        for (long time = 0; time < seconds * SECOND; time += (1 + time / SECOND % 3) * seconds * MS / 4) {
            long query = (long) (MS * Math.exp(random.nextGaussian()));
            long request = random.nextInt(40) == 0
                    ? script.failed("request", 0, time, query + MS)
                    : script.span("request", 0, time, query + MS, "path", "/a");
            script.span("query", request, time, query, "rows", random.nextInt(9));
            script.span("steady", 0, time, 7 * MS);
            script.event("hit", request, time, "key", "k");
        }
        script.drop("query.stop", SECOND, 50);
        script.drop("hit", 2 * SECOND, 1_000);
        return script;
    }

    @ParameterizedTest
    @CsvSource({"1,3", "2,20", "3,200"})
    void aSavedModelOpensWithTheSameCountsAndNearlyTheSameFigures(int seed, int seconds) throws Exception {
        Model model = busy(seed, seconds).live();
        Opened saved = save(model, "once");
        Opened again = save(saved.model(), "twice");

        for (Opened opened : List.of(saved, again)) {
            assertThat(opened.status().message()).isEmpty();
            assertThat(Opened.counts(opened.model())).isEqualTo(Opened.counts(model));
            assertThat(opened.model().totals())
                    .usingRecursiveComparison()
                    .ignoringFields("rate")
                    .isEqualTo(model.totals());
            for (StatsRow row : model.rows()) {
                StatsRow read = opened.row(row.name());
                assertThat(List.of(read.count(), read.errors(), read.dropped(), read.timed()))
                        .as(row.name())
                        .isEqualTo(List.of(row.count(), row.errors(), row.dropped(), row.timed()));
                assertThat(read.p50Nanos()).isCloseTo(row.p50Nanos(), withinPercentage(1));
                assertThat(read.p99Nanos()).isCloseTo(row.p99Nanos(), withinPercentage(1));
                assertThat(read.maxNanos()).isEqualTo(row.maxNanos());
                assertThat(read.totalNanos()).isCloseTo(row.totalNanos(), withinPercentage(2));
                assertThat(IntStream.range(0, row.spark().length)
                                .mapToLong(i -> Math.abs(read.spark()[i] - row.spark()[i]))
                                .sum())
                        .as("events of %s in another second", row.name())
                        .isLessThanOrEqualTo(row.span() && row.dropped() > 0 ? 2 : 0);
            }
            assertThat(paths(opened.model())).isEqualTo(paths(model));
        }
        assertThat(model.traces().size()).isLessThan((int) saved.row("request").count());
    }

    @Test
    void tracesKeepTheirIdsFieldsAndProgramsAndStateIsKept() throws Exception {
        Script web = new Script("web");
        Script api = new Script("api");
        long request = web.span("request", 0, 0, 90 * MS, "cart", Map.of("items", List.of(1, "two")), "bytes", 2.5);
        web.event("hit", request, MS, "key", "k");
        api.failed("query", api.remote("serve", request, 10 * MS, 50 * MS), 20 * MS, 5 * MS);
        web.span("step", web.open("stuck", 0, 5 * MS), 6 * MS, MS);
        api.state("handlers", List.of(Map.of("id", "audit", "state", "failed")));
        Model model = Script.live(new Model(), web, api);

        Model opened = save(model, "two").model();

        List<Trace> all = Stream.concat(model.traces().stream(), model.runningTraces(9).stream())
                .toList();
        assertThat(all).extracting(Trace::size).containsExactly(3, 2);
        assertThat(describe(opened.traces())).containsExactlyInAnyOrderElementsOf(describe(all));
        assertThat(opened.state("handlers").keySet())
                .extracting(ProgramRun::name)
                .containsExactly("api");
        assertThat(opened.name("stuck.exception")).isPresent();
    }

    @Test
    void thereIsNothingToSaveBeforeAProgramIsWatched() {
        assertThatThrownBy(() -> save(new Model(), "none")).hasMessageContaining("nothing to save");
        assertThat(directory).isEmptyDirectory();
    }

    private Opened save(Model model, String name) throws ClientException {
        ModelSnapshot.of(model).save(directory.resolve(name), false);
        return Opened.of(directory.resolve(name));
    }

    private static List<String> paths(Model model) {
        return CallPath.inOrder(model.merged()).stream()
                .map(path -> path.node().name()
                        + List.of(
                                path.depth(),
                                path.node().count(),
                                path.node().errors(),
                                path.node().totalNanos(),
                                path.node().selfNanos()))
                .toList();
    }

    private static List<String> describe(List<Trace> traces) {
        return traces.stream()
                .flatMap(trace -> trace.spans().stream()
                        .map(span -> List.of(
                                        trace.traceId(),
                                        span.id(),
                                        span.parentId(),
                                        span.name(),
                                        span.source().name(),
                                        span.thread(),
                                        span.status(),
                                        span.startNanos(),
                                        span.durationNanos(),
                                        span.fields(),
                                        span.marks())
                                .toString()))
                .toList();
    }
}
