package dev.telltale.internal.client.otlp;

import dev.telltale.internal.protocol.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes OTLP's JSON. Times are milliseconds from one fixed moment. */
final class OtlpText {
    static final int INTERNAL = 1;
    static final int SERVER = 2;
    static final int CLIENT = 3;
    static final long ORIGIN_NANOS = 1_700_000_000_000_000_000L;

    private OtlpText() {}

    /** @param attributes keys and their values */
    static Map<String, Object> span(int trace, int id, int parent, int kind, long from, long to, Object... attributes) {
        Map<String, Object> span = new LinkedHashMap<>();
        span.put("traceId", String.format("%032x", trace));
        span.put("spanId", String.format("%016x", id));
        span.put("parentSpanId", parent == 0 ? "" : String.format("%016x", parent));
        span.put("name", "some work");
        span.put("kind", kind);
        span.put("startTimeUnixNano", Long.toString(ORIGIN_NANOS + from * 1_000_000));
        span.put("endTimeUnixNano", Long.toString(ORIGIN_NANOS + to * 1_000_000));
        span.put("attributes", attributes(attributes));
        return span;
    }

    static List<Object> attributes(Object... pairs) {
        List<Object> attributes = new ArrayList<>();
        for (int i = 0; i < pairs.length; i += 2) {
            String type = pairs[i + 1] instanceof Number ? "intValue" : "stringValue";
            attributes.add(Map.of("key", pairs[i], "value", Map.of(type, pairs[i + 1].toString())));
        }
        return attributes;
    }

    static String traces(String service, List<Map<String, Object>> spans) {
        return request("resourceSpans", service, "scopeSpans", Map.of("spans", spans));
    }

    static String log(String service, int trace, int span, long at, String message) {
        Map<String, Object> log = Map.of(
                "traceId", String.format("%032x", trace),
                "spanId", String.format("%016x", span),
                "timeUnixNano", Long.toString(ORIGIN_NANOS + at * 1_000_000),
                "severityNumber", "SEVERITY_NUMBER_WARN",
                "body", Map.of("stringValue", message));
        return request("resourceLogs", service, "scopeLogs", Map.of("logRecords", List.of(log)));
    }

    private static String request(String key, String service, String scopeKey, Map<String, Object> scope) {
        Map<String, Object> resource = new LinkedHashMap<>();
        resource.put("resource", Map.of("attributes", attributes("service.name", service)));
        resource.put(scopeKey, List.of(scope));
        return Json.write(inFixedOrder(Map.of(key, List.of(resource)))) + "\n";
    }

    /** The order of {@code Map.of} differs from run to run, and a seeded test needs the same text each time. */
    private static Object inFixedOrder(Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<String, Object> copy = map instanceof LinkedHashMap ? new LinkedHashMap<>() : new TreeMap<>();
            map.forEach((key, item) -> copy.put(key.toString(), inFixedOrder(item)));
            return copy;
        }
        return value instanceof List<?> list
                ? list.stream().map(OtlpText::inFixedOrder).toList()
                : value;
    }
}
