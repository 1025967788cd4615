package dev.telltale.internal.metrics.text;

import dev.telltale.Event;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.value.Values;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An event as one line of JSON. Call it on the emitting thread: the time and thread are the caller's. */
public final class EventJson {
    private static final int MAX_METADATA_CHARS = 16 << 10;
    /** A fixed number of digits, so that lines sort as text. */
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);
    /** Control characters that JSON allows in a string, but that a terminal would act on. */
    private static final Pattern CONTROL = Pattern.compile("[\\x7f-\\x9f\\u202a-\\u202e\\u2066-\\u2069]");

    private EventJson() {}

    public static String line(Event event, Level level) {
        Map<String, @Nullable Object> line = new LinkedHashMap<>();
        line.put("timestamp", TIME.format(Instant.now()));
        line.put("name", event.name());
        String[] parts = event.name().split("\\.");
        if (parts.length == 3) {
            line.put("app", parts[0]);
            line.put("type", parts[1]);
            line.put("action", parts[2]);
        }
        line.put("level", level.getName().toLowerCase(Locale.ROOT));
        line.put("thread", Values.clip(Thread.currentThread().getName()));
        if (event.spanId() != 0) {
            line.put("trace", event.traceId());
            line.put("span", HexFormat.of().toHexDigits(event.spanId()));
        }
        if (event.parentId() != 0) {
            line.put("parent", HexFormat.of().toHexDigits(event.parentId()));
        }
        line.put("measurements", Values.copyMeasurements(event));
        Map<String, @Nullable Object> metadata = Values.copyMetadata(event);
        line.put("metadata", metadata);
        String json = Extensions.json(line);
        if (json.length() > MAX_METADATA_CHARS) {
            line.put("metadata", withinSizeLimit(metadata));
            json = Extensions.json(line);
        }
        return CONTROL.matcher(json)
                .replaceAll(found -> Matcher.quoteReplacement(
                        "\\u" + HexFormat.of().toHexDigits(found.group().charAt(0))));
    }

    private static Map<String, @Nullable Object> withinSizeLimit(Map<String, @Nullable Object> metadata) {
        Map<String, @Nullable Object> kept = new LinkedHashMap<>();
        int room = MAX_METADATA_CHARS;
        for (Map.Entry<String, @Nullable Object> field : metadata.entrySet()) {
            int size =
                    field.getKey().length() + Extensions.json(field.getValue()).length();
            if (size <= room) {
                room -= size;
                kept.put(field.getKey(), field.getValue());
            }
        }
        if (kept.size() < metadata.size()) {
            kept.put("truncated", true);
        }
        return kept;
    }
}
