package dev.telltale.internal.client.otlp;

import static dev.telltale.internal.client.otlp.OtlpText.CLIENT;
import static dev.telltale.internal.client.otlp.OtlpText.INTERNAL;
import static dev.telltale.internal.client.otlp.OtlpText.SERVER;
import static dev.telltale.internal.client.otlp.OtlpText.span;
import static dev.telltale.internal.client.otlp.OtlpText.traces;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.export.Export;
import dev.telltale.internal.client.export.ExportFormat;
import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.ModelSnapshot;
import dev.telltale.internal.client.recording.Opened;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OtlpFileReaderTest {
    private static final long HOUR = 3_600_000;

    @TempDir
    Path directory;

    /** Children come first, and the second service's clock is an hour behind. */
    private static String twoServices() {
        Map<String, Object> query = span(
                1,
                4,
                3,
                CLIENT,
                25 - HOUR,
                35 - HOUR,
                "db.system",
                "mysql",
                "db.statement",
                "select é from t",
                "code.namespace",
                "com.acme.Prices",
                "code.function",
                "load",
                "code.filepath",
                "src/Prices.java",
                "code.lineno",
                9);
        query.put("status", Map.of("code", 2));
        query.put(
                "events",
                List.of(Map.of(
                        "name",
                        "exception",
                        "attributes",
                        OtlpText.attributes(
                                "exception.type",
                                "java.sql.SQLException",
                                "exception.message",
                                "No table",
                                "exception.stacktrace",
                                "java.sql.SQLException: No table\n\tat com.acme.Prices.load(Prices.java:9)\n"))));
        return OtlpText.log("prices", 1, 3, 40 - HOUR, "Trying again")
                + traces("prices", List.of(query))
                + traces(
                        "prices",
                        List.of(span(
                                1,
                                3,
                                2,
                                SERVER,
                                15 - HOUR,
                                75 - HOUR,
                                "http.method",
                                "GET",
                                "http.target",
                                "/prices/7?x=1",
                                "http.status_code",
                                503)))
                + traces(
                        "shop",
                        List.of(span(
                                1,
                                2,
                                1,
                                CLIENT,
                                10,
                                90,
                                "http.request.method",
                                "GET",
                                "url.full",
                                "http://prices/prices/7")))
                + traces(
                        "shop",
                        List.of(span(
                                1,
                                1,
                                0,
                                SERVER,
                                0,
                                100,
                                "http.request.method",
                                "POST",
                                "http.route",
                                "/orders/{id}",
                                "http.response.status_code",
                                200)));
    }

    @Test
    void batchesInAnyOrderAndOnDifferentClocksMakeOneTree() throws Exception {
        Opened opened = open(twoServices());
        Trace trace = only(opened.model());

        assertThat(opened.status().message()).isEmpty();
        assertThat(trace.traceId()).isEqualTo("0".repeat(31) + "1");
        assertThat(trace.spans())
                .extracting(each -> each.source().name() + " " + SpanLabels.subject(each) + " "
                        + (each.startNanos() - OtlpText.ORIGIN_NANOS) / 1_000_000)
                .containsExactly(
                        "shop POST /orders/{id} 0",
                        "shop GET http://prices/prices/* 10",
                        "prices GET /prices/{id} 20",
                        "prices select é from t 30");
    }

    @Test
    void failuresLogsAndCodeLocationsKeepTheirPlaces() throws Exception {
        Trace trace = only(open(twoServices()).model());

        assertThat(trace.spans().get(2).status()).isEqualTo(SpanNode.Status.ERROR);
        assertThat(trace.spans().get(2).fields().metadata()).containsEntry("kind", "HttpError");
        assertThat(trace.spans().get(2).marks()).singleElement().satisfies(log -> {
            assertThat(log.metadata()).containsEntry("level", "WARN").containsEntry("message", "Trying again");
            assertThat(log.timeNanos()).isEqualTo(OtlpText.ORIGIN_NANOS + 45_000_000);
        });
        assertThat(trace.spans().get(3).fields().metadata())
                .containsEntry("kind", "java.sql.SQLException")
                .containsEntry("stacktrace", List.of("com.acme.Prices.load(Prices.java:9)"));
        assertThat(trace.spans().get(3).at()).hasToString("com.acme.Prices.load(Prices.java:9)");
    }

    @Test
    void repeatedQueriesAreFoundThoughEachTraceUsesTheSameSpanIds() throws Exception {
        List<Map<String, Object>> spans = new ArrayList<>();
        for (int trace = 1; trace <= 30; trace++) {
            spans.add(span(trace, 1, 0, SERVER, trace, trace + 100, "http.method", "GET", "http.route", "/list"));
            for (int i = 0; i < 30; i++) {
                spans.add(span(
                        trace,
                        2 + i,
                        1,
                        CLIENT,
                        trace + 3L * i,
                        trace + 3L * i + 2,
                        "db.system.name",
                        "postgresql",
                        "db.query.text",
                        "select * from t where id = " + i));
            }
        }

        // The second line is a batch that was sent again.
        Model model = open(traces("shop", spans) + traces("shop", spans)).model();

        assertThat(model.traces()).hasSize(30).allMatch(trace -> trace.size() == 31);
        assertThat(new Doctor(model).examine()).extracting(Finding::rule).containsExactly(FindingRule.REPEATED_CHILD);
    }

    @Test
    void spansThatAreTheirOwnAncestorsAreStillShown() throws Exception {
        Model model = open(traces("a", List.of(span(1, 1, 2, INTERNAL, 0, 9), span(1, 2, 1, INTERNAL, 1, 8))))
                .model();

        assertThat(only(model).spans()).extracting(SpanNode::name).containsExactly("some_work", "some_work");
    }

    @Test
    void anExportAndASavedRecordingReadBack() throws Exception {
        Model model = open(twoServices()).model();
        Export.of(model, directory.resolve("export"), ExportFormat.OTLP, false);
        ModelSnapshot.of(model).save(directory.resolve("saved"), false);

        for (String name : List.of("export", "saved")) {
            Trace trace = only(Opened.of(directory.resolve(name)).model());
            assertThat(trace.traceId()).isEqualTo(only(model).traceId());
            assertThat(describe(trace)).isEqualTo(describe(only(model)));
        }
    }

    @Test
    void theEncodingAndPackingOfTheFileMakeNoDifference() throws Exception {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(twoServices().getBytes(StandardCharsets.UTF_8));
        }
        List<String> expected = describe(only(open(twoServices()).model()));

        for (byte[] bytes : List.of(
                packed.toByteArray(),
                ("\ufeff" + twoServices().replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_8),
                ("\ufeff" + twoServices()).getBytes(StandardCharsets.UTF_16LE),
                ("[" + twoServices().strip().replace("\n", ",") + "]").getBytes(StandardCharsets.UTF_16))) {
            assertThat(describe(only(open(bytes).model()))).isEqualTo(expected);
        }
    }

    @Test
    void aFileThatIsCutOffShowsItsWholeSpans() throws Exception {
        String text = traces("a", List.of(span(1, 1, 0, INTERNAL, 0, 9), span(2, 2, 0, INTERNAL, 1, 8)));

        for (int length = text.lastIndexOf("traceId"); length < text.lastIndexOf("attributes"); length++) {
            Opened opened = open(text.substring(0, length));
            assertThat(opened.status().message()).contains("is cut off");
            assertThat(opened.model().traces()).hasSize(1);
        }
    }

    @Test
    void theLinesAfterADamagedOneAreRead() throws Exception {
        List<String> lines = IntStream.rangeClosed(1, 500)
                .mapToObj(id -> traces("a", List.of(span(id, id, 0, INTERNAL, id, id + 5))))
                .map(line -> line.contains(String.format("%032x", 300)) ? line.substring(0, 150) + "\n" : line)
                .toList();

        Opened opened = open(String.join("", lines));

        assertThat(opened.status().message()).contains("line 300 is cut off");
        assertThat(opened.row("some_work").count()).isEqualTo(499);
    }

    @Test
    void otherJsonIsNamed() throws Exception {
        assertThat(open("{\"resourceMetrics\": []}").status().message()).contains("only OpenTelemetry metrics");
        assertThat(open("{\"traceEvents\": []}").status().message()).contains("a Chrome trace");
        assertThat(open("{\"resourceSpans\": []}").status().message()).contains("has no spans");
        assertThat(open(twoServices().replace("\"kind\":2", "\"kind\":[]"))
                        .status()
                        .message())
                .contains("is damaged at line 3", "kind");
    }

    @Test
    void damageGivesAMessageAndNeverACrash() throws Exception {
        List<String> pieces = List.of(
                "",
                "null",
                "-1",
                "1e99",
                "[",
                "]",
                "{",
                "}",
                "\"",
                ",",
                "\\u12",
                "9".repeat(19),
                "{\"a\":".repeat(300));
        Random random = new Random(7);
        for (int round = 0; round < 300 * Integer.getInteger("fuzz.factor", 1); round++) {
            StringBuilder text = new StringBuilder(twoServices());
            for (int change = 0; change <= round % 3; change++) {
                int at = 1 + random.nextInt(text.length() - 1);
                String digit = Integer.toString(random.nextInt(10));
                text.replace(
                        at,
                        at + (round % 2 == 0 ? 1 : random.nextInt(8)),
                        round % 2 == 0 ? digit : pieces.get(random.nextInt(pieces.size())));
            }
            assertThat(open(text.toString()).status().message())
                    .as("round " + round)
                    .doesNotContain("\n", "could not be read", "cannot be read");
        }
    }

    private static List<String> describe(Trace trace) {
        return trace.spans().stream()
                .map(span -> List.of(
                                span.source().name(),
                                span.name(),
                                SpanLabels.subject(span),
                                span.startNanos(),
                                span.durationNanos(),
                                span.status(),
                                span.hasRemoteParent(),
                                span.marks().size(),
                                String.valueOf(span.fields().get("stacktrace")),
                                String.valueOf(span.at()))
                        .toString())
                .toList();
    }

    private static Trace only(Model model) {
        assertThat(model.traces()).hasSize(1);
        return model.traces().get(0);
    }

    private Opened open(String text) throws Exception {
        return open(text.getBytes(StandardCharsets.UTF_8));
    }

    private Opened open(byte[] bytes) throws Exception {
        return Opened.of(Files.write(directory.resolve("traces"), bytes));
    }
}
