package dev.telltale.internal.client.otlp;

import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Attributes as plain values. Where several keys are given, they are the new and the old names of one convention. */
final class OtlpAttributes {
    /** A record has room for about 60 KiB, and a field that does not fit is lost. */
    private static final int MAX_TEXT_CHARS = 8_000;

    private static final int MAX_KEY_CHARS = 200;
    private static final int MAX_ITEMS = 128;
    private static final int MAX_DEPTH = 8;
    private static final int MAX_STACK_LINES = 150;
    private static final int MAX_LINE_CHARS = 300;

    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    OtlpAttributes(List<KeyValue> attributes) {
        for (KeyValue attribute : attributes.subList(0, Math.min(attributes.size(), 2 * MAX_ITEMS))) {
            AnyValue value = attribute.getValue();
            // A stack trace is shortened by its lines, later.
            boolean stack = attribute.getKey().equals("exception.stacktrace") && value.hasStringValue();
            values.put(cut(attribute.getKey(), MAX_KEY_CHARS), stack ? value.getStringValue() : plain(value, 0));
        }
    }

    static @Nullable Object plain(AnyValue value, int depth) {
        return switch (value.getValueCase()) {
            case STRING_VALUE -> cut(value.getStringValue(), MAX_TEXT_CHARS);
            case BOOL_VALUE -> value.getBoolValue();
            case INT_VALUE -> value.getIntValue();
            case DOUBLE_VALUE -> value.getDoubleValue();
            case BYTES_VALUE -> "<" + value.getBytesValue().size() + " bytes>";
            case ARRAY_VALUE -> {
                List<@Nullable Object> items = new ArrayList<>();
                value.getArrayValue().getValuesList().stream()
                        .limit(depth < MAX_DEPTH ? MAX_ITEMS : 0)
                        .forEach(item -> items.add(plain(item, depth + 1)));
                yield items;
            }
            case KVLIST_VALUE -> {
                Map<String, @Nullable Object> items = new LinkedHashMap<>();
                value.getKvlistValue().getValuesList().stream()
                        .limit(depth < MAX_DEPTH ? MAX_ITEMS : 0)
                        .forEach(item ->
                                items.put(cut(item.getKey(), MAX_KEY_CHARS), plain(item.getValue(), depth + 1)));
                yield items;
            }
            default -> null;
        };
    }

    static String cut(String text) {
        return cut(text, MAX_TEXT_CHARS);
    }

    private static String cut(String text, int chars) {
        return text.length() <= chars ? text : text.substring(0, chars) + "<" + (text.length() - chars) + " more>";
    }

    /** The first of these that has a value, or empty text. */
    String text(String... keys) {
        for (String key : keys) {
            Object value = values.get(key);
            if (value instanceof Number || (value instanceof String text && !text.isEmpty())) {
                return value.toString();
            }
        }
        return "";
    }

    /** 0 if there is none. Some senders write numbers as text. */
    long number(String... keys) {
        String text = text(keys).replaceFirst("\\.0$", "");
        return text.matches("-?\\d{1,18}") ? Long.parseLong(text) : 0;
    }

    /** As {@link #text}, and removes them all, for a value that gets one of Telltale's keys. */
    String take(String... keys) {
        String text = text(keys);
        remove(keys);
        return text;
    }

    long takeNumber(String... keys) {
        long number = number(keys);
        remove(keys);
        return number;
    }

    void remove(String... keys) {
        for (String key : keys) {
            values.remove(key);
        }
    }

    /** Moves an exception's attributes to {@code kind}, {@code reason} and {@code stacktrace}. */
    void takeException(Map<String, @Nullable Object> to) {
        String kind = take("exception.type");
        String reason = take("exception.message");
        List<String> lines = stackLines(take("exception.stacktrace"), kind, reason);
        if (!kind.isEmpty() || !reason.isEmpty() || !lines.isEmpty()) {
            to.put("kind", kind.isEmpty() ? "Error" : kind);
            to.put("reason", reason);
        }
        if (!lines.isEmpty()) {
            to.put("stacktrace", lines);
        }
    }

    /** Adds those that are left, where the key is free. */
    void addTo(Map<String, @Nullable Object> fields) {
        values.remove("");
        values.forEach(fields::putIfAbsent);
    }

    /** As a probe sends them: with no heading and no "at". A long trace keeps its start and the start of each cause. */
    private static List<String> stackLines(String trace, String kind, String reason) {
        List<String> lines =
                trace.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
        int first = 0;
        if (lines.stream().anyMatch(line -> line.startsWith("at "))) {
            while (!lines.get(first).startsWith("at ")) {
                first++;
            }
        } else if (!lines.isEmpty()
                && (lines.get(0).equals(kind) || lines.get(0).equals(kind + ": " + reason))) {
            first = 1;
        }
        long causes =
                lines.stream().filter(line -> line.startsWith("Caused by: ")).count();
        long eachAtMost = lines.size() <= MAX_STACK_LINES ? MAX_STACK_LINES : MAX_STACK_LINES / (causes + 1) - 2;
        List<String> kept = new ArrayList<>();
        int inCause = 0;
        for (String line : lines.subList(first, lines.size())) {
            if (line.startsWith("Caused by: ")) {
                addLeftOut(kept, inCause - eachAtMost);
                inCause = 0;
            }
            if (inCause++ < eachAtMost) {
                kept.add(cut(line.startsWith("at ") ? line.substring(3) : line, MAX_LINE_CHARS));
            }
        }
        addLeftOut(kept, inCause - eachAtMost);
        return kept;
    }

    private static void addLeftOut(List<String> lines, long count) {
        if (count > 0 && lines.size() < MAX_STACK_LINES) {
            lines.add("... " + count + " more");
        }
    }
}
