package dev.telltale.internal.client.otlp;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.protocol.sql.SqlShape;
import io.opentelemetry.proto.trace.v1.Span;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives a span the name and fields that the agent gives the same work, by OpenTelemetry's semantic conventions, old and new. It
 * is the reverse of {@link SemanticConventions}.
 */
final class OtlpConventions {
    /** The names that this gives. */
    static final Set<String> NAMES = Set.of(
            "http.server.request",
            "http.client.request",
            "grpc.server.call",
            "grpc.client.call",
            "jdbc.query",
            "jdbc.connect",
            "jdbc.commit",
            "jdbc.rollback",
            "redis.command",
            "kafka.send",
            "kafka.process",
            "message.send",
            "message.handle");

    private static final Pattern NOT_SQL = Pattern.compile(
            "(?i).*(mongo|elastic|opensearch|memcached|dynamo|couch|cosmos|neo4j|hbase|geode|influx).*");
    private static final Pattern URL_PATH = Pattern.compile("[a-z]+://[^/?#]*([^?#]*).*", Pattern.DOTALL);

    private final Span span;
    private final OtlpAttributes attributes;
    private final Map<String, @Nullable Object> fields;

    /** @param fields gets Telltale's fields. The attributes that they come from are removed */
    OtlpConventions(Span span, OtlpAttributes attributes, Map<String, @Nullable Object> fields) {
        this.span = span;
        this.attributes = attributes;
        this.fields = fields;
    }

    /** Returns the span's new name, or empty text if no convention applies. */
    String apply() {
        Span.SpanKind kind = span.getKind();
        boolean server = kind == Span.SpanKind.SPAN_KIND_SERVER;
        boolean client = kind == Span.SpanKind.SPAN_KIND_CLIENT;
        if (!attributes.text("messaging.system").isEmpty()
                && (kind == Span.SpanKind.SPAN_KIND_PRODUCER || kind == Span.SpanKind.SPAN_KIND_CONSUMER)) {
            return messaging(kind == Span.SpanKind.SPAN_KIND_PRODUCER);
        } else if (!server
                && !attributes
                        .text("db.system.name", "db.system", "db.query.text", "db.statement")
                        .isEmpty()) {
            return database();
        } else if ((server || client)
                && attributes.text("rpc.system.name", "rpc.system").matches("grpc|connect_?rpc")) {
            return rpc(server);
        } else if ((server || client)
                && !attributes.text("http.request.method", "http.method").isEmpty()) {
            return server ? httpServer() : httpClient();
        }
        return "";
    }

    private String httpServer() {
        http();
        Matcher url = URL_PATH.matcher(attributes.text("url.full", "http.url"));
        String path = attributes.take("url.path", "http.target").split("\\?", 2)[0];
        put("path", path.isEmpty() && url.matches() ? url.group(1) : path);
        String route = attributes.take("http.route");
        // Agents write a servlet's mapping, such as /*, where no framework has named the route.
        put("route", route.equals("/*") && fields.containsKey("path") ? "" : route);
        return "http.server.request";
    }

    private String httpClient() {
        http();
        String url = attributes.take("url.full", "http.url");
        String host = attributes.text("http.host");
        if (host.isEmpty()) {
            long port = attributes.number("server.port", "net.peer.port");
            host = attributes.text("server.address", "net.peer.name") + (port > 0 ? ":" + port : "");
        }
        if (url.isEmpty() && !host.isEmpty()) {
            String scheme = attributes.text("url.scheme", "http.scheme");
            url = (scheme.isEmpty() ? "http" : scheme) + "://" + host
                    + attributes.text("url.template", "url.path", "http.target");
        }
        put("url", url);
        return "http.client.request";
    }

    private void http() {
        put("method", attributes.take("http.request.method_original", "http.request.method", "http.method"));
        long status = attributes.takeNumber("http.response.status_code", "http.status_code");
        if (status > 0) {
            fields.put("status", status);
        }
    }

    private String database() {
        String system = attributes.text("db.system.name", "db.system");
        String operation = attributes.text("db.operation.name", "db.operation");
        long batch = attributes.takeNumber("db.operation.batch.size");
        if (batch > 1) {
            fields.put("batch", batch);
        }
        if (system.equals("redis") || system.equals("valkey")) {
            // The text has the command's key, which would make each call look different.
            String text = attributes.take("db.query.text", "db.statement");
            put("arguments", text);
            String command = !operation.isEmpty() ? operation : text.isEmpty() ? span.getName() : text;
            put("command", command.split(" ", 2)[0].toUpperCase(Locale.ROOT));
            return "redis.command";
        } else if (NOT_SQL.matcher(system).matches()) {
            return "";
        }
        String sql = attributes.take("db.query.text", "db.statement");
        String step = (sql.isEmpty() ? operation.isEmpty() ? span.getName() : operation : sql)
                .strip()
                .toLowerCase(Locale.ROOT);
        if (step.equals("commit") || step.equals("rollback")) {
            return "jdbc." + step;
        } else if (sql.isEmpty() && (step.endsWith("connect") || step.endsWith("getconnection"))) {
            return OutgoingCalls.CONNECT;
        }
        sql = sql.isEmpty() ? attributes.text("db.query.summary") : sql;
        put("sql", sql.isEmpty() ? SqlShape.UNKNOWN_TEXT : sql);
        if (!attributes.text("db.response.returned_rows").isEmpty()) {
            fields.put("rows", attributes.takeNumber("db.response.returned_rows"));
        }
        return "jdbc.query";
    }

    private String rpc(boolean server) {
        String service = attributes.take("rpc.service");
        String method = attributes.take("rpc.method");
        put(
                server ? "route" : "rpc",
                method.isEmpty() ? span.getName() : service.isEmpty() ? method : service + "/" + method);
        put("code", attributes.take("rpc.response.status_code", "rpc.grpc.status_code"));
        return server ? "grpc.server.call" : "grpc.client.call";
    }

    private String messaging(boolean sends) {
        boolean kafka = attributes.text("messaging.system").equals("kafka");
        String destination = attributes.text(
                "messaging.destination.template", "messaging.destination.name", "messaging.destination");
        if (attributes.text("messaging.operation.type", "messaging.operation").equals("receive")) {
            // A poll waits for messages. It is not the work that they cause.
            return "";
        }
        put(sends ? "topic" : "route", destination.isEmpty() ? span.getName() : destination);
        if (sends) {
            return kafka ? "kafka.send" : "message.send";
        }
        return kafka ? "kafka.process" : "message.handle";
    }

    private void put(String key, String value) {
        if (!value.isEmpty()) {
            fields.put(key, OtlpAttributes.cut(value));
        }
    }
}
