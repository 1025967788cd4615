package dev.telltale.internal.client.export;

import static dev.telltale.internal.client.recording.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.protobuf.util.JsonFormat;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.filter.Filter;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.Status;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExportTest {
    private static final String HOSTILE = "=a;b\",</script><img/src=x><!--@DATA@";

    private final Script script = new Script("shop");

    @TempDir
    Path directory;

    @BeforeEach
    void work() {
        long request = script.span(
                "request",
                0,
                0,
                10 * MS,
                "cart",
                Map.of("items", List.of(1, true)),
                "ratio",
                Double.NaN,
                "big",
                1L << 60);
        script.failed("query", request, MS, 2 * MS);
        script.span(HOSTILE, request, 4 * MS, MS + 1, "note", "two\nlines;=1+1");
        script.event("hit", request, 6 * MS, "bytes", 5);
        script.event("1.10", 0, 20 * MS);
    }

    @Test
    void otlpIsReadByTheProtobufClassesOfOpenTelemetry() throws Exception {
        // OTLP's JSON differs from protobuf's own in one way that its parser would refuse: ids are hex, not base64.
        String json = Pattern.compile(
                        "(\"traceId\":\")([0-9a-f]{32})\"|(\"(?:spanId|parentSpanId)\":\")([0-9a-f]{16})\"")
                .matcher(export(ExportFormat.OTLP))
                .replaceAll(id -> {
                    int key = id.group(1) == null ? 3 : 1;
                    return id.group(key)
                            + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(id.group(key + 1))) + "\"";
                });
        ExportTraceServiceRequest.Builder request = ExportTraceServiceRequest.newBuilder();
        JsonFormat.parser().merge(json, request);

        assertThat(attributes(request.getResourceSpans(0).getResource().getAttributesList())
                        .get("service.name")
                        .getStringValue())
                .isEqualTo("shop");
        List<Span> spans = request.getResourceSpans(0).getScopeSpans(0).getSpansList();
        assertThat(spans).extracting(Span::getName).containsExactly("request", "query", HOSTILE);
        Span root = spans.get(0);
        assertThat(List.of(
                        root.getTraceId().size(),
                        root.getSpanId().size(),
                        root.getParentSpanId().size()))
                .containsExactly(16, 8, 0);
        assertThat(root.getEndTimeUnixNano()).isEqualTo(Script.EPOCH + 10 * MS);
        assertThat(root.getEvents(0).getName()).isEqualTo("hit");
        Map<String, AnyValue> fields = attributes(root.getAttributesList());
        assertThat(fields.get("big").getIntValue()).isEqualTo(1L << 60);
        assertThat(fields.get("ratio").getDoubleValue()).isNaN();
        assertThat(fields.get("cart")
                        .getKvlistValue()
                        .getValues(0)
                        .getValue()
                        .getArrayValue()
                        .getValues(1)
                        .getBoolValue())
                .isTrue();
        Span query = spans.get(1);
        assertThat(List.of(query.getTraceId(), query.getParentSpanId()))
                .containsExactly(root.getTraceId(), root.getSpanId());
        assertThat(query.getStatus().getCode()).isEqualTo(Status.StatusCode.STATUS_CODE_ERROR);
        assertThat(attributes(query.getEvents(0).getAttributesList())
                        .get("exception.stacktrace")
                        .getStringValue())
                .isEqualTo("at a.B.c\nat a.B.d");
        assertThat(json).contains("\"kind\":1", "\"code\":2", "\"intValue\":\"5\"");
    }

    @Test
    void otlpGivesServersAndDatabaseCallsTheirKindsAndConventionalAttributes() throws Exception {
        long request = script.span("http.server.request", 0, 30 * MS, 5 * MS, "method", "GET", "status", 200);
        script.span("jdbc.query", request, 31 * MS, MS, "sql", "select 1");

        assertThat(export(ExportFormat.OTLP))
                .containsSubsequence(
                        "\"name\":\"http.server.request\",\"kind\":2",
                        "{\"key\":\"method\",\"value\":{\"stringValue\":\"GET\"}}",
                        "{\"key\":\"http.response.status_code\",\"value\":{\"intValue\":\"200\"}}",
                        "\"name\":\"jdbc.query\",\"kind\":3",
                        "{\"key\":\"sql\",\"value\":{\"stringValue\":\"select 1\"}}",
                        "{\"key\":\"db.query.text\",\"value\":{\"stringValue\":\"select 1\"}}");
    }

    @Test
    void csvCellsStayTextInASpreadsheet() throws Exception {
        String csv = export(ExportFormat.CSV);
        List<CSVRecord> rows = CSVFormat.RFC4180
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(csv.substring(1)))
                .getRecords();

        assertThat(csv).startsWith("\ufeff").doesNotContain(";=");
        assertThat(rows)
                .allMatch(CSVRecord::isConsistent)
                .extracting(row -> row.get("name"), row -> row.get("duration_ns"), row -> row.get("status"))
                .containsExactly(
                        tuple("hit", "", ""),
                        tuple("'1.10", "", ""),
                        tuple("request", "10000000", "ok"),
                        tuple("query", "2000000", "error"),
                        tuple("'" + HOSTILE, "1000001", "ok"));
        assertThat(rows.get(3).get("parent"))
                .startsWith("0x")
                .isEqualTo(rows.get(2).get("span"));
        assertThat(rows.get(0).get("measurements")).isEqualTo("{\"bytes\":5}");
    }

    @Test
    void jsonLinesHasEachEventInOrder() throws Exception {
        List<JsonObject> events = export(ExportFormat.JSONL)
                .lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();

        assertThat(events)
                .extracting(event -> event.get("event").getAsString())
                .containsExactly(
                        "request.start",
                        "query.start",
                        "query.exception",
                        HOSTILE + ".start",
                        HOSTILE + ".stop",
                        "hit",
                        "request.stop",
                        "1.10");
        assertThat(events.get(4).getAsJsonObject("metadata").get("note").getAsString())
                .isEqualTo("two\nlines;=1+1");
    }

    @Test
    void foldedStacksAddUpToTheRoot() throws Exception {
        assertThat(export(ExportFormat.FOLDED).lines())
                .containsExactly(
                        "request 6999999",
                        "request;query 2000000",
                        "request;" + HOSTILE.replace(';', ':') + " 1000001");
    }

    @Test
    void aHostileNameIsOnlyDataInThePage() throws Exception {
        Document page = Jsoup.parse(export(ExportFormat.HTML));

        assertThat(page.select("script")).hasSize(2);
        assertThat(page.select("img, [src], [href]")).isEmpty();
        JsonArray paths = JsonParser.parseString(page.getElementById("data").data())
                .getAsJsonObject()
                .getAsJsonArray("paths");
        assertThat(paths.get(3).getAsJsonArray().get(1).getAsString()).isEqualTo(HOSTILE);
    }

    @Test
    void chromeSlicesNestOnEveryTrackEvenWhenSpansOverlap() throws Exception {
        Random random = new Random(4);
        for (int i = 0; i < 90; i++) {
            long start = 30 * MS + random.nextInt(200) * MS;
            long parent = script.span("async", 0, start, (1 + random.nextInt(20)) * MS);
            script.span("part", parent, start + random.nextInt(9) * MS, random.nextInt(9) * MS);
            script.span("part", parent, start + random.nextInt(9) * MS, random.nextInt(9) * MS);
        }
        List<JsonObject> slices = JsonParser.parseString(export(ExportFormat.CHROME))
                .getAsJsonObject()
                .getAsJsonArray("traceEvents")
                .asList()
                .stream()
                .map(JsonElement::getAsJsonObject)
                .filter(event -> event.get("ph").getAsString().equals("X"))
                .toList();

        assertThat(slices).hasSize(273);
        assertThat(slices.subList(0, 3))
                .extracting(
                        slice -> slice.get("tid").getAsInt(),
                        slice -> slice.get("dur").getAsDouble())
                .containsExactly(tuple(1, 10_000.0), tuple(1, 2_000.0), tuple(1, 1_000.001));
        for (JsonObject a : slices) {
            for (JsonObject b : slices) {
                if (a.get("tid").equals(b.get("tid")) && start(a) < start(b) && start(b) < end(a)) {
                    assertThat(end(b)).isLessThanOrEqualTo(end(a));
                    assertThat(b.get("trace")).isEqualTo(a.get("trace"));
                }
            }
        }
    }

    @Test
    void aTapExportsMoreThanIsRetainedAndObeysItsFilter() throws Exception {
        for (int i = 0; i < 1_000; i++) {
            script.span("job", 0, i * MS, MS, "n", i);
        }
        Model model = new Model();
        try (Export export =
                Export.start(directory.resolve("out"), ExportFormat.FOLDED, false, Filter.parse("n >= 100"), "")) {
            model.addListener(export);
            Script.live(model, script);

            assertThat(export.finish().traces()).isEqualTo(900);
        }
        assertThat(directory.resolve("out")).hasContent("job 900000000");
    }

    @ParameterizedTest
    @EnumSource(ExportFormat.class)
    void tenThousandLevelsNeedNoStack(ExportFormat format) throws Exception {
        long parent = 0;
        for (int depth = 0; depth < 10_000; depth++) {
            parent = script.span("deep", parent, depth, 50 * MS - 2L * depth);
        }

        assertThat(export(format)).contains("deep").hasSizeLessThan(10_000_000);
    }

    private String export(ExportFormat format) throws Exception {
        Path file = directory.resolve("out" + format.extension());
        assertThat(ExportFormat.of(file)).hasValue(format);
        Export.of(script.live(), file, format, false);
        return Files.readString(file);
    }

    private static Map<String, AnyValue> attributes(List<KeyValue> pairs) {
        return pairs.stream().collect(Collectors.toMap(KeyValue::getKey, KeyValue::getValue));
    }

    private static double start(JsonObject slice) {
        return slice.get("ts").getAsDouble();
    }

    private static double end(JsonObject slice) {
        return start(slice) + slice.get("dur").getAsDouble();
    }
}
