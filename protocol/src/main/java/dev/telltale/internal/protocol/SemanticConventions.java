package dev.telltale.internal.protocol;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives Telltale's spans the kinds and attribute names of OpenTelemetry's semantic conventions. The OTLP export and the
 * OpenTelemetry bridge both use it, so that a span looks the same by either way.
 */
public final class SemanticConventions {
    /** The metadata key by which a span states its own kind. */
    public static final String KIND_KEY = "span.kind";

    /** The kinds of span, in the order of their numbers in OTLP, which begin at 1. */
    public enum SpanKind {
        INTERNAL,
        SERVER,
        CLIENT,
        PRODUCER,
        CONSUMER
    }

    private static final Set<String> HTTP_METHODS =
            Set.of("CONNECT", "DELETE", "GET", "HEAD", "OPTIONS", "PATCH", "POST", "PUT", "QUERY", "TRACE");
    private static final Pattern STATUS_CODE = Pattern.compile("[1-9]\\d\\d");

    /** The scheme, host and port. {@code java.net.URI} would refuse a host with {@code _}, and a path that was cut short. */
    private static final Pattern URL = Pattern.compile(
            "(?i)(https?|wss?)://(?:[^/?#]*@)?(?:\\[([^]/]+)]|([^:/?#\\[]+))(?::(\\d{1,5}))?(?=[/?#]|$)");

    private final Map<String, ? extends @Nullable Object> fields;
    private final Map<String, Object> added = new LinkedHashMap<>();

    private SemanticConventions(Map<String, ? extends @Nullable Object> fields) {
        this.fields = fields;
    }

    /** @param statedKind the span's value for {@link #KIND_KEY}, which takes priority over its name */
    public static SpanKind kind(String spanName, @Nullable Object statedKind) {
        for (SpanKind kind : SpanKind.values()) {
            if (statedKind instanceof String text && kind.name().equalsIgnoreCase(text)) {
                return kind;
            }
        }
        return switch (spanName) {
            case "http.server.request", "http.server.requests", "grpc.server.call" -> SpanKind.SERVER;
            case "http.client.request",
                    "http.client.requests",
                    "grpc.client.call",
                    "jdbc.query",
                    "jdbc.connect",
                    "jdbc.commit",
                    "jdbc.rollback",
                    "redis.command" -> SpanKind.CLIENT;
            case "kafka.send" -> SpanKind.PRODUCER;
            case "kafka.process", "message.handle" -> SpanKind.CONSUMER;
            default -> SpanKind.INTERNAL;
        };
    }

    /**
     * The attributes to add to a span's own fields. None has the key of one of those fields.
     *
     * @param fields its measurements and metadata, copied and masked
     * @return values that are each a String or a Long
     */
    public static Map<String, Object> attributes(
            String spanName, Map<String, ? extends @Nullable Object> fields, boolean failed) {
        SemanticConventions span = new SemanticConventions(fields);
        // The agent gives these kinds to a request that failed only by its status. The status is then the type.
        if (failed && !Set.of("HttpError", "GrpcError").contains(span.text("kind"))) {
            span.add("error.type", span.text("kind"));
        }
        // The names that end in "requests" are Spring's, and come through the Micrometer bridge.
        switch (spanName) {
            case "http.server.request" -> span.httpServer("path", "route");
            case "http.server.requests" -> span.httpServer("http.url", "uri");
            case "http.client.request" -> span.httpClient("url");
            case "http.client.requests" -> span.httpClient("http.url");
            case "grpc.server.call" -> span.grpc("route", failed);
            case "grpc.client.call" -> span.grpc("rpc", failed);
            case "jdbc.query", "jdbc.connect" -> span.database("other_sql", "");
            case "jdbc.commit" -> span.database("other_sql", "COMMIT");
            case "jdbc.rollback" -> span.database("other_sql", "ROLLBACK");
            case "redis.command" ->
                span.database("redis", span.number("batch") > 1 ? "PIPELINE" : span.text("command"));
            case "kafka.send" -> span.messaging("kafka", "send", "topic", "batch");
            case "kafka.process" -> span.messaging("kafka", "process", "route", "records");
            case "message.handle" -> span.messaging(span.text("system"), "process", "route", "batch");
            case "job.run" -> span.add("code.function.name", span.text("route"));
            case "test.run" -> span.test();
            default -> {}
        }
        if (failed) {
            span.add("error.type", "_OTHER");
        }
        return span.added;
    }

    private void httpServer(String pathKey, String routeKey) {
        http();
        add("url.path", text(pathKey));
        // Spring writes words such as UNKNOWN and NOT_FOUND where there is no route.
        if (text(routeKey).startsWith("/")) {
            add("http.route", text(routeKey));
        }
    }

    private void httpClient(String urlKey) {
        http();
        Matcher url = URL.matcher(text(urlKey));
        if (url.lookingAt()) {
            String scheme = url.group(1).toLowerCase(Locale.ROOT);
            long defaultPort = scheme.equals("https") || scheme.equals("wss") ? 443 : 80;
            add("url.full", text(urlKey));
            add("server.address", url.group(2) != null ? url.group(2) : url.group(3));
            add("server.port", url.group(4) != null ? Long.parseLong(url.group(4)) : defaultPort);
        }
    }

    private void http() {
        String method = text("method");
        if (HTTP_METHODS.contains(method)) {
            add("http.request.method", method);
        } else if (!method.isEmpty()) {
            add("http.request.method", "_OTHER");
            add("http.request.method_original", method);
        }
        String status = text("status");
        if (STATUS_CODE.matcher(status).matches()) {
            add("http.response.status_code", Long.parseLong(status));
            if (Long.parseLong(status) >= 500) {
                add("error.type", status);
            }
        }
    }

    private void grpc(String methodKey, boolean failed) {
        add("rpc.system.name", "grpc");
        add("rpc.method", text(methodKey));
        add("rpc.response.status_code", text("code"));
        if (failed) {
            add("error.type", text("code"));
        }
        Matcher server = URL.matcher("https://" + text("authority"));
        if (server.lookingAt()) {
            add("server.address", server.group(2) != null ? server.group(2) : server.group(3));
            if (server.group(4) != null) {
                add("server.port", Long.parseLong(server.group(4)));
            }
        }
    }

    private void messaging(String system, String operation, String destinationKey, String countKey) {
        add("messaging.system", system);
        add("messaging.operation.name", operation);
        add("messaging.operation.type", operation);
        // A poll can have records of several topics, and then has no one destination.
        if (!text(destinationKey).contains(", ") && !text(destinationKey).startsWith("(")) {
            add("messaging.destination.name", text(destinationKey));
        }
        if (number(countKey) > 0) {
            add("messaging.batch.message_count", number(countKey));
        }
    }

    private void test() {
        add("test.case.name", text("route"));
        add("test.suite.name", text("class"));
        add(
                "test.case.result.status",
                Map.of("passed", "pass", "failed", "fail").getOrDefault(text("outcome"), text("outcome")));
    }

    private void database(String system, String operation) {
        add("db.system.name", system);
        add("db.operation.name", operation);
        add("db.query.text", text("sql"));
        add("db.client.connection.pool.name", text("pool"));
        if (number("batch") > 1) {
            add("db.operation.batch.size", number("batch"));
        }
    }

    /** The first value for a key stays, and empty text is left out. */
    private void add(String key, Object value) {
        if (!value.equals("") && fields.get(key) == null) {
            added.putIfAbsent(key, value);
        }
    }

    private String text(String key) {
        Object value = fields.get(key);
        return value instanceof String || value instanceof Number ? value.toString() : "";
    }

    private long number(String key) {
        return fields.get(key) instanceof Number number ? number.longValue() : 0;
    }
}
