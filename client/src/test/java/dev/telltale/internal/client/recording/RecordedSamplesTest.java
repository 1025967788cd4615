package dev.telltale.internal.client.recording;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static dev.telltale.internal.client.recording.Script.stack;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.SiteTime;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.testing.Child;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordedSamplesTest {
    private static final CallStack SLEEPING =
            stack("com.acme.Orders.show:20", "com.acme.Tax.rate:7", "java.lang.Thread.sleep:1");
    private static final CallStack RUNNING = stack("com.acme.Indexer.run:5", "com.acme.Indexer.hash:9");
    private static final CallStack QUERYING = stack("com.acme.Orders.show:21", "com.acme.Orders.lines:47");
    private static final int ORDERS = 300;

    @TempDir
    Path directory;

    /** For 30 s: more requests than a model retains, a rare early route, a busy thread, and a request that gets stuck. */
    private static Script shop() {
        Script script = new Script("shop");
        for (int i = 0; i < ORDERS; i++) {
            long start = i * 100L * MS;
            long request = script.span(
                    "http.server.request", 0, start, (90 + i % 7) * MS, "method", "GET", "route", "/orders/{id}");
            script.sample(request, start, 60 * MS, Activity.SLEEP, SLEEPING);
            for (int line = 0; line < 12; line++) {
                long at = start + (61 + 2 * line) * MS;
                long query = script.span(
                        "jdbc.query", request, at, MS, "sql", "select * from lines where id = " + line, "rows", 1);
                if (line == 0) {
                    script.callSite(query, at, QUERYING);
                }
            }
        }
        for (int i = 0; i < 20; i++) {
            script.onThread(2)
                    .span("http.server.request", 0, i * 100L * MS, 91 * MS, "method", "GET", "route", "/rare");
        }
        script.onThread(3).sample(0, 0, 30 * SECOND, Activity.RUNNING, RUNNING);
        long stuck =
                script.onThread(4).open("http.server.request", 0, 26 * SECOND, "method", "GET", "route", "/report");
        script.sample(
                stuck,
                26 * SECOND,
                4 * SECOND,
                Activity.NETWORK,
                stack("com.acme.Report.fetch:3", "java.net.Socket.read:1"));
        script.sampledUntil(30 * SECOND);
        return script;
    }

    @Test
    void aPlainRecordingAndItsCopyHaveTheProgramsProfile() throws Exception {
        Script script = shop();
        Path file = script.write(directory.resolve("plain"));
        Profile live = script.live().profile();

        assertThat(sums(Opened.of(file).model().profile())).isEqualTo(sums(live));
        assertThat(sums(copy(file, Filter.ALL).profile())).isEqualTo(sums(live));
        assertThat(live.sampleCount()).isEqualTo(ORDERS * 6 + 3_000 + 400);
    }

    @Test
    void aTimeRangeHasOnlyItsOwnSamplesAndUsage() throws Exception {
        Path file = shop().write(directory.resolve("plain"));

        Model part = Opened.of(new RecordingTarget(file, TimeRange.parse("10s..12s")))
                .model();

        assertThat(part.profile().sampleCount()).isEqualTo(20 * 6 + 200);
        assertThat(part.profile().usage().sampledNanos()).isEqualTo(2 * SECOND);
        assertThat(part.traces()).hasSize(20).allSatisfy(RecordedSamplesTest::hasStacksOfAnOrder);
    }

    @Test
    void aFilteredRecordingKeepsTheSamplesAndCallSitesOfItsTracesOnly() throws Exception {
        Model filtered = copy(shop().write(directory.resolve("plain")), Filter.parse("rows = 1"));

        assertThat(filtered.traces()).isNotEmpty().allSatisfy(RecordedSamplesTest::hasStacksOfAnOrder);
        assertThat(filtered.profile().sampleCount()).isEqualTo(ORDERS * 6);
        assertThat(filtered.profile().usage().sampledNanos()).isEqualTo(30 * SECOND);
    }

    @Test
    void aSavedRecordingHasTheSameProfileAndFindingsAlsoWhenSavedAgain() throws Exception {
        Model live = shop().live();
        Model once = Opened.of(save(live, "once")).model();
        Model twice = Opened.of(save(once, "twice")).model();

        assertThat(live.traces()).hasSizeLessThan(ORDERS);
        assertThat(findings(live).toString())
                .contains("Tax.java:7", "Orders.java:47", "Indexer.java:9", "STUCK_REQUEST");
        for (Model opened : List.of(once, twice, copy(directory.resolve("once"), Filter.ALL))) {
            Profile profile = opened.profile();
            assertThat(sums(profile)).isEqualTo(sums(live.profile()));
            assertThat(profile.usage()).isEqualTo(live.profile().usage());
            assertThat(profile.seconds()).isEqualTo(live.profile().seconds());
            assertThat(profile.threads()).isEqualTo(live.profile().threads());
            assertThat(figures(profile)).isEqualTo(figures(live.profile()));
            assertThat(findings(opened)).isEqualTo(findings(live));
            assertThat(opened.merged().count()).isEqualTo(ORDERS + 20 + 1);
            assertThat(opened.traces())
                    .filteredOn(trace -> trace.size() > 1)
                    .isNotEmpty()
                    .allSatisfy(RecordedSamplesTest::hasStacksOfAnOrder);
        }
    }

    @Test
    void aSavedAndAPlainRecordingInOneModelAddUp() throws Exception {
        Model both = Opened.of(save(shop().live(), "saved")).model();
        long samples = both.profile().sampleCount();

        new RecordingTarget(shop().write(directory.resolve("plain")))
                .open(both)
                .ended()
                .join();

        assertThat(both.profile().sampleCount()).isEqualTo(2 * samples);
        assertThat(both.profile().workloads())
                .extracting(WorkloadStats::count)
                .containsExactlyInAnyOrder(2L * ORDERS, 40L);
    }

    @Test
    void aRangeOfASavedRecordingDoesNotClaimTheWholeProfile() throws Exception {
        Path file = save(shop().live(), "saved");

        Model part = Opened.of(new RecordingTarget(file, TimeRange.parse("22s..24s")))
                .model();

        assertThat(part.profile().sampleCount()).isEqualTo(20 * 6);
    }

    @Test
    void aProfileWhosePartsDoNotFitIsReportedAsDamage() throws Exception {
        Path file = directory.resolve("damaged");
        try (OutputStream out = Files.newOutputStream(file)) {
            RecordingWriter writer = new RecordingWriter(out);
            writer.accept(0, Frame.json(Frame.HELLO, Map.of("name", "shop")));
            writer.accept(0, Frame.json(FrameSink.PROFILE, Map.of("entries", List.of(Map.of("name", "main")))));
            writer.finish();
        }

        assertThat(Opened.of(file).status().message()).contains("is damaged at byte", "saved profile");
    }

    /** A real probe wrote the first file, and the second was saved from it. Never make them again: every release must pass. */
    @ParameterizedTest
    @ValueSource(strings = {"format-1-samples.telltale", "format-1-samples-saved.telltale"})
    void committedRecordingsWithSamplesOpen(String name) throws Exception {
        Path file = directory.resolve(name);
        try (InputStream in = Objects.requireNonNull(getClass().getResourceAsStream(name))) {
            Files.copy(in, file);
        }

        Opened opened = Opened.of(file);

        assertThat(opened.status().message()).isEmpty();
        Profile profile = opened.model().profile();
        assertThat(profile.sampleCount()).isEqualTo(42);
        assertThat(profile.workloads()).extracting(WorkloadStats::count).containsExactly(5L);
        assertThat(profile.entries())
                .filteredOn(entry -> entry.spans().isEmpty())
                .anyMatch(entry ->
                        entry.sample().stack().toSite().top().shortMethod().equals("Shop.index"));
        Trace newest = opened.model().traces().get(0);
        List<StackSample> inRoots = opened.model().traces().stream()
                .flatMap(trace -> trace.root().samples().stream())
                .toList();
        assertThat(SiteTime.group(inRoots).get(0).describe()).isEqualTo("sleeping in Shop.tax");
        assertThat(String.valueOf(newest.spans().get(1).at())).startsWith("com.acme.Shop.lines(Shop.java:");
    }

    private static void hasStacksOfAnOrder(Trace trace) {
        assertThat(trace.root().samples())
                .singleElement()
                .extracting(StackSample::stack, StackSample::count, StackSample::weightNanos)
                .containsExactly(SLEEPING, 6L, 60 * MS);
        assertThat(trace.spans().get(1).callSite()).isEqualTo(QUERYING);
    }

    private static Map<List<Object>, Long> sums(Profile profile) {
        Map<List<Object>, Long> sums = new HashMap<>();
        for (ProfileEntry entry : profile.entries()) {
            StackSample sample = entry.sample();
            Map.of("count", sample.count(), "weight", sample.weightNanos(), "bytes", sample.allocatedBytes())
                    .forEach((figure, value) -> sums.merge(
                            List.of(
                                    entry.workload(),
                                    entry.spans(),
                                    entry.inCall(),
                                    sample.activity(),
                                    sample.stack(),
                                    figure),
                            value,
                            Long::sum));
        }
        return sums;
    }

    /** The text of a record has every figure, and the names of its examples. */
    private static List<String> figures(Profile profile) {
        return Stream.concat(profile.workloads().stream(), profile.statements().stream())
                .map(each -> each.toString().replaceAll("spark=[^]]*", ""))
                .sorted()
                .toList();
    }

    private static List<String> findings(Model model) {
        return new Doctor(model)
                .examine().stream()
                        .map(finding -> finding.rule().name() + " " + finding.at() + " " + finding.route() + " "
                                + finding.costNanos())
                        .toList();
    }

    private Path save(Model model, String name) throws ClientException {
        ModelSnapshot.of(model).save(directory.resolve(name), false);
        return directory.resolve(name);
    }

    private Model copy(Path file, Filter filter) throws Exception {
        Path copy = directory.resolve("copy");
        try (Recorder recorder =
                Recorder.start(List.of(new RecordingTarget(file)), copy, false, filter, Long.MAX_VALUE)) {
            assertThat(recorder.awaitEnd(Child.PATIENCE)).isTrue();
            recorder.finish();
        }
        return Opened.of(copy).model();
    }
}
