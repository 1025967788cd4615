package dev.telltale.internal.ui.widget;

import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Formats numbers and times for display. */
public final class DisplayFormats {
    public static final String NONE = "–";

    private static final DateTimeFormatter CLOCK =
            DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());

    private static final Pattern FIGURE_AND_UNIT = Pattern.compile("^([\\d.]+)([a-z]+)$");

    private DisplayFormats() {}

    /** A negative value means that there is no duration, and gives a dash. */
    public static String duration(long nanos) {
        return nanos < 0
                ? NONE
                : FIGURE_AND_UNIT
                        .matcher(Durations.format(nanos))
                        .replaceFirst("$1 $2")
                        .replace("us", "µs");
    }

    public static String count(long count) {
        StringBuilder text = new StringBuilder(Long.toString(count));
        for (int at = text.length() - 3; at > (count < 0 ? 1 : 0); at -= 3) {
            text.insert(at, ',');
        }
        return text.toString();
    }

    /** As in {@code 1 span} and {@code 1,200 spans}. */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : noun.endsWith("s") ? "es" : "s");
    }

    /** Three digits: {@code 0.33}, {@code 12.5}, {@code 1.2k}, {@code 3.45M}. */
    public static String compact(double value) {
        if (!Double.isFinite(value)) {
            return String.valueOf(value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(Math.abs(value) < 1 ? 2 : 3));
        int thousands = Math.max(0, (rounded.precision() - rounded.scale() - 1) / 3);
        if (thousands > 4 || rounded.scale() > 9) {
            return String.format(Locale.ROOT, "%.2e", value);
        }
        return rounded.movePointLeft(3 * thousands).stripTrailingZeros().toPlainString()
                + " kMGT".substring(thousands, thousands + 1).strip();
    }

    /** The time of day, to the millisecond. */
    public static String time(long nanosSince1970) {
        return CLOCK.format(Instant.ofEpochSecond(0, nanosSince1970));
    }

    /** A field's value on one line, with the probe's own times made readable. */
    public static String field(String key, @Nullable Object value) {
        if (value instanceof Long nanos
                && nanos >= 0
                && (key.equals("duration")
                        || key.equals("fetch_duration")
                        || key.equals("async_duration")
                        || key.equals("monotonic_time"))) {
            return duration(nanos);
        } else if (value instanceof Long nanos && key.equals("system_time")) {
            return time(nanos);
        }
        return Text.escape(value instanceof String text ? text : Json.write(value));
    }
}
