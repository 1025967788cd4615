package dev.telltale.internal.client.export;

import com.google.gson.stream.JsonWriter;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.SemanticConventions;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One {@code ExportTraceServiceRequest} in OTLP's JSON encoding: ids in hex, enums as numbers, and 64-bit numbers as
 * strings.
 */
final class OtlpWriter implements FormatWriter {
    private static final int STATUS_ERROR = 2;
    private static final int SAMPLED_AND_KNOWS_REMOTE = 0x101;
    private static final int PARENT_IS_REMOTE = 0x200;

    private final JsonWriter json;
    private @Nullable ProgramRun current;

    OtlpWriter(Writer out) throws IOException {
        json = new JsonWriter(out);
        json.beginObject().name("resourceSpans").beginArray();
    }

    @Override
    public void trace(Trace trace) throws IOException {
        String traceId = trace.traceId();
        for (SpanNode span : trace.spans()) {
            if (span.source() != current) {
                endResource();
                beginResource(span.source());
            }
            span(traceId, span);
        }
    }

    @Override
    public void finish(ExportTotals totals) throws IOException {
        endResource();
        json.endArray().endObject();
    }

    private void beginResource(ProgramRun source) throws IOException {
        current = source;
        json.beginObject().name("resource").beginObject();
        pairs("attributes", new TreeMap<>(Map.of("service.name", source.name(), "process.pid", source.pid())));
        json.endObject().name("scopeSpans").beginArray().beginObject();
        json.name("scope").beginObject().name("name").value("dev.telltale");
        json.name("version").value(source.hello().text("version")).endObject();
        json.name("spans").beginArray();
    }

    private void endResource() throws IOException {
        if (current != null) {
            json.endArray().endObject().endArray().endObject();
        }
    }

    private void span(String traceId, SpanNode span) throws IOException {
        json.beginObject().name("traceId").value(traceId).name("spanId").value(Ids.span(span.id()));
        if (span.parentId() != 0) {
            json.name("parentSpanId").value(Ids.span(span.parentId()));
        }
        json.name("flags").value(SAMPLED_AND_KNOWS_REMOTE | (span.hasRemoteParent() ? PARENT_IS_REMOTE : 0));
        Map<String, @Nullable Object> attributes = Attributes.of(span);
        SemanticConventions.SpanKind kind =
                SemanticConventions.kind(span.name(), attributes.get(SemanticConventions.KIND_KEY));
        json.name("name").value(span.name()).name("kind").value(kind.ordinal() + 1);
        time("startTimeUnixNano", span.startNanos());
        time("endTimeUnixNano", span.endNanos());
        attributes.putAll(
                SemanticConventions.attributes(span.name(), attributes, span.status() == SpanNode.Status.ERROR));
        Map<String, @Nullable Object> exception = new LinkedHashMap<>();
        if (span.status() == SpanNode.Status.ERROR) {
            exception.put("exception.type", attributes.remove("kind"));
            exception.put("exception.message", attributes.remove("reason"));
            Object stack = attributes.remove("stacktrace");
            exception.put(
                    "exception.stacktrace",
                    stack instanceof List<?> lines
                            ? lines.stream().map(String::valueOf).collect(Collectors.joining("\n"))
                            : stack);
            json.name("status").beginObject().name("code").value(STATUS_ERROR);
            json.name("message")
                    .value(Objects.toString(exception.get("exception.message"), ""))
                    .endObject();
            exception.values().removeIf(Objects::isNull);
        }
        attributes.put("thread.name", span.thread());
        CodeLocation at = span.at();
        // The three attributes describe one place, so none is added if the program has set its own.
        if (at != null && attributes.keySet().stream().noneMatch(key -> key.startsWith("code."))) {
            attributes.put("code.function.name", at.qualifiedMethod());
            if (!at.file().isEmpty()) {
                attributes.put("code.file.path", at.file());
            }
            if (at.line() > 0) {
                attributes.put("code.line.number", at.line());
            }
        }
        pairs("attributes", attributes);
        events(span, exception);
        json.endObject();
    }

    private void events(SpanNode span, Map<String, @Nullable Object> exception) throws IOException {
        json.name("events").beginArray();
        for (EventRecord mark : span.marks()) {
            event(mark.name(), mark.timeNanos(), Attributes.of(mark));
        }
        if (!exception.isEmpty()) {
            event("exception", span.endNanos(), exception);
        }
        json.endArray();
        if (span.omittedMarks() > 0) {
            json.name("droppedEventsCount").value(span.omittedMarks());
        }
    }

    private void event(String name, long timeNanos, Map<String, @Nullable Object> attributes) throws IOException {
        json.beginObject().name("name").value(name);
        time("timeUnixNano", timeNanos);
        pairs("attributes", attributes);
        json.endObject();
    }

    private void time(String key, long epochNanos) throws IOException {
        json.name(key).value(Long.toString(Math.max(0, epochNanos)));
    }

    private void pairs(String key, Map<?, ?> values) throws IOException {
        json.name(key).beginArray();
        for (Map.Entry<?, ?> pair : values.entrySet()) {
            json.beginObject().name("key").value(String.valueOf(pair.getKey())).name("value");
            value(pair.getValue());
            json.endObject();
        }
        json.endArray();
    }

    private void value(@Nullable Object value) throws IOException {
        json.beginObject();
        if (value instanceof Boolean flag) {
            json.name("boolValue").value(flag);
        } else if (value instanceof Double number) {
            Json.write(json.name("doubleValue"), number);
        } else if (value instanceof Number number) {
            json.name("intValue").value(number.toString());
        } else if (value instanceof List<?> list) {
            json.name("arrayValue").beginObject().name("values").beginArray();
            for (Object element : list) {
                value(element);
            }
            json.endArray().endObject();
        } else if (value instanceof Map<?, ?> map) {
            json.name("kvlistValue").beginObject();
            pairs("values", map);
            json.endObject();
        } else if (value != null) {
            json.name("stringValue").value(value.toString());
        }
        json.endObject();
    }
}
