package dev.telltale.internal.repl.text;

import dev.telltale.internal.protocol.Durations;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Numbers, times and fields as people read them. */
public final class TextFormats {
    /** Where a copied object has the name of its class. */
    private static final String CLASS_KEY = "@class";

    private TextFormats() {}

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** Such as "1 event" or "1,200 events". */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** A negative duration stands for none. */
    public static String duration(long nanos) {
        return nanos < 0 ? "-" : Durations.format(nanos);
    }

    public static String rate(double perSecond) {
        if (perSecond >= 999_500) {
            return String.format(Locale.ROOT, "%.2fM/s", perSecond / 1e6);
        } else if (perSecond >= 9_999.5) {
            return String.format(Locale.ROOT, "%.0fk/s", perSecond / 1e3);
        }
        return String.format(Locale.ROOT, perSecond > 0 && perSecond < 9.95 ? "%.1f/s" : "%.0f/s", perSecond);
    }

    /** The local time of day, to the millisecond. */
    public static String clock(long epochNanos) {
        LocalTime time = LocalTime.ofInstant(Instant.ofEpochSecond(0, epochNanos), ZoneId.systemDefault());
        return String.format(
                Locale.ROOT,
                "%02d:%02d:%02d.%03d",
                time.getHour(),
                time.getMinute(),
                time.getSecond(),
                time.getNano() / 1_000_000);
    }

    /** A field's value, quoted where a filter would need that. */
    public static String value(@Nullable Object value) {
        if (value instanceof String text) {
            boolean bare = !text.isEmpty() && text.chars().noneMatch(c -> " \"=,".indexOf(c) >= 0);
            return bare ? text : '"' + text.replace("\"", "\\\"") + '"';
        }
        if (value instanceof List<?> list) {
            return list.stream().map(TextFormats::value).collect(Collectors.joining(",", "[", "]"));
        } else if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .filter(field -> !CLASS_KEY.equals(field.getKey()))
                    .map(field -> field.getKey() + "=" + value(field.getValue()))
                    .collect(Collectors.joining(",", Objects.toString(map.get(CLASS_KEY), "") + "{", "}"));
        }
        return String.valueOf(value);
    }

    /** Pairs of {@code key=value}, without the clock readings and stack trace that would crowd out the rest. */
    public static Line fields(Map<String, ?> measurements, Map<String, ? extends @Nullable Object> metadata) {
        Line line = new Line();
        measurements.forEach((key, value) -> {
            if ((key.equals("duration") || key.equals("fetch_duration") || key.equals("async_duration"))
                    && value instanceof Number nanos) {
                pair(line, key, Durations.format(nanos.longValue()));
            } else if (!key.equals("monotonic_time") && !key.equals("system_time")) {
                pair(line, key, value(value));
            }
        });
        metadata.forEach((key, value) -> {
            if (!(key.equals("stacktrace") && value instanceof List)) {
                pair(line, key, value(value));
            }
        });
        return line;
    }

    private static void pair(Line line, String key, String value) {
        line.add((line.width() == 0 ? "" : " ") + key + "=", Style.DIM).add(value);
    }
}
