package dev.telltale.internal.client.export;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.stack;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.ModelSnapshot;
import dev.telltale.internal.client.recording.Opened;
import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.CallStack;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampledExportTest {
    private static final String SLEEPING = "[sampled]_sleeping;~com.acme.Tax.rate;~JDK ";
    private static final List<String> FOLDED = List.of(
            "request;[sampled]_running;~com.acme.Prices.round 24000000",
            "request;" + SLEEPING + "72000000",
            "request;query;[from]_com.acme.Orders.lines(Orders.java:47) 4000000",
            "[thread]_thread-*;[sampled]_running;~com.acme.Indexer.run;~com.acme.Indexer.hash 100000000");

    private final Script script = new Script("shop");

    @TempDir
    Path directory;

    /** A request of 100 ms with a query in its middle, and 80 ms of samples. Two more threads have no span. */
    private void work() {
        long request = script.span("request", 0, 0, 100 * MS);
        script.callSite(script.span("query", request, 50 * MS, 4 * MS), 50 * MS, stack("com.acme.Orders.lines:47"));
        script.sample(request, 0, 60 * MS, Activity.SLEEP, stack("com.acme.Tax.rate:7", "java.lang.Thread.sleep:1"));
        script.sample(request, 60 * MS, 20 * MS, Activity.RUNNING, stack("com.acme.Prices.round:19"));
        for (int thread : List.of(2, 3)) {
            script.onThread(thread)
                    .sample(
                            0,
                            0,
                            50 * MS,
                            Activity.RUNNING,
                            stack("com.acme.Indexer.run:5", "com.acme.Indexer.hash:9"));
        }
    }

    @Test
    void foldedDividesASpansSelfTimeAmongItsSamples() throws Exception {
        work();
        assertThat(export(ExportFormat.FOLDED, script.live()).lines()).containsExactlyElementsOf(FOLDED);
    }

    @Test
    void aStreamAndASavedRecordingGiveTheSameLines() throws Exception {
        work();
        assertThat(streamed(Filter.ALL)).containsExactlyElementsOf(FOLDED);
        ModelSnapshot.of(script.live()).save(directory.resolve("saved"), false);
        assertThat(export(
                                ExportFormat.FOLDED,
                                Opened.of(directory.resolve("saved")).model())
                        .lines())
                .containsExactlyElementsOf(FOLDED);
    }

    @Test
    void aFilterLeavesOutTheSamplesOutsideSpans() throws Exception {
        work();
        assertThat(streamed(Filter.parse("name = query"))).containsExactlyElementsOf(FOLDED.subList(0, 3));
    }

    @Test
    void oneSampleDoesNotExplainALongWaitOnAnotherThread() throws Exception {
        script.sample(script.span("async", 0, 0, 900 * MS), 0, 10 * MS, Activity.RUNNING, stack("com.acme.Cart.add:1"));

        assertThat(export(ExportFormat.FOLDED, script.live()).lines())
                .containsExactly("async;[sampled]_running;~com.acme.Cart.add 10000000", "async 890000000");
    }

    @Test
    void waitingForAChildOnAnotherThreadIsNotSelfTime() throws Exception {
        long parent = script.span("parent", 0, 0, 220 * MS);
        script.sample(parent, 0, 20 * MS, Activity.RUNNING, stack("com.acme.Cart.add:1"));
        script.sample(parent, 20 * MS, 200 * MS, Activity.WAITING, stack("com.acme.Cart.join:2"));
        script.onThread(2).span("child", parent, 20 * MS, 200 * MS);

        assertThat(export(ExportFormat.FOLDED, script.live()).lines())
                .containsExactly("parent;[sampled]_running;~com.acme.Cart.add 20000000", "parent;child 200000000");
    }

    @Test
    void recursiveSpansAndRequestsFromAnotherProgramGetTheirSamples() throws Exception {
        Script api = new Script("api");
        CallStack tax = stack("com.acme.Tax.rate:7", "java.lang.Thread.sleep:1");
        long inner = script.span("a", script.span("b", script.span("a", 0, 0, 90 * MS), 0, 90 * MS), 0, 90 * MS);
        script.sample(inner, 0, 40 * MS, Activity.SLEEP, tax);
        api.sample(api.remote("serve", inner, 40 * MS, 50 * MS), 40 * MS, 50 * MS, Activity.SLEEP, tax);

        assertThat(export(ExportFormat.FOLDED, Script.live(new Model(), script, api))
                        .lines())
                .containsExactly("a;b;a;" + SLEEPING + "40000000", "a;b;a;serve;" + SLEEPING + "50000000");
    }

    @Test
    void chromeNestsSampledFramesInTheGapsBetweenChildSpans() throws Exception {
        work();
        List<String> slices = new ArrayList<>();
        long origin = -1;
        for (JsonElement each : JsonParser.parseString(export(ExportFormat.CHROME, script.live()))
                .getAsJsonObject()
                .getAsJsonArray("traceEvents")) {
            JsonObject event = each.getAsJsonObject();
            if (event.get("ph").getAsString().equals("X")) {
                long start = event.get("ts").getAsLong() / 1_000;
                origin = origin < 0 ? start : origin;
                slices.add(
                        event.get("cat").getAsString() + " " + event.get("name").getAsString() + " " + (start - origin)
                                + "+" + event.get("dur").getAsLong() / 1_000);
            }
        }

        assertThat(slices)
                .containsSubsequence(
                        "telltale request 0+100",
                        "telltale.sample [sampled] running 0+24",
                        "telltale.sample [sampled] sleeping 24+26",
                        "telltale.sample [sampled] sleeping 54+46",
                        "telltale.sample ~com.acme.Tax.rate 24+26",
                        "telltale.sample ~com.acme.Tax.rate 54+46",
                        "telltale query 50+4",
                        "telltale.sample [thread] thread-* 5+50",
                        "telltale.sample ~com.acme.Indexer.hash 5+50");
    }

    @Test
    void callSitesAreInChromeOtlpAndHtml() throws Exception {
        work();
        Model model = script.live();

        assertThat(export(ExportFormat.CHROME, model))
                .contains("\"telltale.at\":\"com.acme.Orders.lines(Orders.java:47)\"");
        assertThat(export(ExportFormat.HTML, model))
                .contains("[2,\"query\",1,0,4000000,4000000,false,\"com.acme.Orders.lines(Orders.java:47)\"]")
                .contains("[2,\"[sampled] sleeping\",6,0,72000000,0,true,\"\"]");
        assertThat(export(ExportFormat.OTLP, model))
                .contains(
                        "{\"key\":\"code.function.name\",\"value\":{\"stringValue\":\"com.acme.Orders.lines\"}}",
                        "{\"key\":\"code.file.path\",\"value\":{\"stringValue\":\"Orders.java\"}}",
                        "{\"key\":\"code.line.number\",\"value\":{\"intValue\":\"47\"}}")
                .doesNotContain("Tax");
    }

    @Test
    void aFramesNameStaysText() throws Exception {
        CallStack hostile = stack("com.acme.A.b; 1\n</script><img>:1");
        long span = script.span("job", 0, 0, 10 * MS);
        script.sample(span, 0, 10 * MS, Activity.RUNNING, hostile);
        script.callSite(span, 0, hostile);

        assertThat(export(ExportFormat.HTML, script.live())).doesNotContain("<img>");
        assertThat(export(ExportFormat.FOLDED, script.live())).matches("job(;[^; \n]+){3} 10000000\n");
    }

    private List<String> streamed(Filter filter) throws Exception {
        Path file = directory.resolve("streamed");
        try (Export export = Export.start(file, ExportFormat.FOLDED, true, filter, "")) {
            Model model = new Model();
            model.addListener(export);
            Script.live(model, script);
            export.finish();
        }
        return Files.readAllLines(file);
    }

    private String export(ExportFormat format, Model model) throws Exception {
        Path file = directory.resolve("out");
        Export.of(model, file, format, true);
        return Files.readString(file);
    }
}
