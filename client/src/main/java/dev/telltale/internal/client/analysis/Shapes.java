package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a call does, without the values that differ from one call to the next. */
public final class Shapes {
    private static final List<String> TEMPLATE_KEYS = List.of("route", "http.route");
    private static final List<String> PATH_KEYS = List.of("path", "uri");
    private static final int MAX_ROUTE_CHARS = 200;
    private static final List<String> ROUTE_KEYS = List.of("route", "http.route", "path", "uri", "url", "command");
    private static final List<String> BATCH_KEYS = List.of("batch", "db.operation.batch.size");

    private static final Pattern CUT_MARK = Pattern.compile("<\\d{1,10} more>$");
    private static final Pattern ID_SEGMENT = Pattern.compile("(?<=/)(?<!//)(?!v\\d/)[^/\\d]*+\\d[^/]*+");

    private Shapes() {}

    /**
     * The shape of a span's SQL, or null if it has none. Where the text was cut, the probe's digest of the whole text
     * decides. Without a digest the rest is unknown, so the span's id is the hash, and the shape equals no other.
     */
    static @Nullable SqlShape sql(FieldValues fields, long spanId) {
        String text = first(fields, SqlShape.KEYS);
        if (text.isBlank()) {
            return null;
        }
        if (text.equals(SqlShape.UNKNOWN_TEXT)) {
            return new SqlShape(text, spanId, SqlShape.Action.OTHER, 0, 0, 0);
        }
        Matcher mark = text.endsWith(" more>") ? CUT_MARK.matcher(text) : null;
        if (mark == null || !mark.find()) {
            return SqlShape.of(text);
        }
        SqlShape start = SqlShape.of(text.substring(0, mark.start()));
        SqlShape unknown = new SqlShape(start.text() + "...", spanId, start.action(), 0, 0, 0);
        SqlShape whole = unknown.withDigest(first(fields, List.of(SqlShape.DIGEST_KEY)));
        return whole != null ? whole : unknown;
    }

    /** The span's route, address or command, with each id as a star; empty if it has none. */
    static String route(String spanName, FieldValues fields) {
        OutgoingCallKind kind = OutgoingCallKind.of(spanName);
        if (kind != null && fields.metadata().get(kind.targetKey()) instanceof String target) {
            return target;
        }
        return ID_SEGMENT.matcher(first(fields, ROUTE_KEYS).split("\\?", 2)[0]).replaceAll("*");
    }

    /** The method and route of a request that was served, such as {@code GET /orders/{id}}; empty for any other span. */
    public static String served(FieldValues fields) {
        String route = first(fields, TEMPLATE_KEYS);
        if (route.isEmpty()) {
            String path = first(fields, PATH_KEYS);
            // Without a method, a path may be that of a file.
            route = fields.get("method") == null
                    ? ""
                    : ID_SEGMENT.matcher(path.split("\\?", 2)[0]).replaceAll("{id}");
        }
        String text =
                !route.isEmpty() && fields.get("method") instanceof String method && !route.startsWith(method + " ")
                        ? method + " " + route
                        : route;
        return text.length() > MAX_ROUTE_CHARS ? text.substring(0, MAX_ROUTE_CHARS) : text;
    }

    /** How many statements or commands the span sent together; 1 unless it says otherwise. */
    static long batchSize(FieldValues fields) {
        for (String key : BATCH_KEYS) {
            if (fields.get(key) instanceof Number size) {
                return size.longValue();
            }
        }
        return 1;
    }

    private static String first(FieldValues fields, List<String> keys) {
        for (String key : keys) {
            if (fields.metadata().get(key) instanceof String text) {
                return text;
            }
        }
        return "";
    }
}
