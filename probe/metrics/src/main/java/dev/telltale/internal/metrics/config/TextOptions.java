package dev.telltale.internal.metrics.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Settings as text. An unknown key is refused, so that a typing mistake does not silently give the default. */
public final class TextOptions {
    private static final Pattern DECIMAL =
            Pattern.compile("[-+]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][-+]?\\d{1,2})?");
    private static final Pattern TIME = Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?)?\\s*(ms|s|m|min|h)");
    private static final Map<String, Long> UNIT_MILLIS =
            Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "min", 60_000L, "h", 3_600_000L);

    private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** @param known the keys, separated by a comma and a space */
    public TextOptions(Map<String, ?> given, String known) {
        List<String> keys = List.of(known.split(", "));
        given.forEach((key, value) -> {
            if (keys.stream().noneMatch(key::equalsIgnoreCase)) {
                throw new IllegalArgumentException(
                        "There is no setting \"" + key + "\". The settings are: " + known + ".");
            } else if (value != null && !value.toString().isBlank()) {
                values.put(key, value.toString().strip());
            }
        });
    }

    public Optional<String> text(String key) {
        return Optional.ofNullable(values.get(key));
    }

    public List<String> list(String key) {
        return Arrays.stream(text(key).orElse("").split(","))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    public Optional<Integer> whole(String key) {
        return text(key).map(text -> parseWhole(key, text));
    }

    /** A number, or a percentage. */
    public Optional<Double> fraction(String key) {
        return text(key)
                .map(text -> text.endsWith("%")
                        ? parseDecimal(key, text.substring(0, text.length() - 1).strip()) / 100
                        : parseDecimal(key, text));
    }

    public Optional<Duration> time(String key) {
        return text(key).map(text -> parseTime(key, text));
    }

    public static int parseWhole(String key, String text) {
        try {
            return Integer.parseInt(text.strip());
        } catch (NumberFormatException e) {
            throw invalid(key, text, "a whole number");
        }
    }

    static double parseDecimal(String key, String text) {
        if (!DECIMAL.matcher(text).matches()) {
            throw invalid(key, text, "a number such as 0.25");
        }
        return Double.parseDouble(text);
    }

    /** A unit with no number means one of that unit, as in the rate {@code 10/s}. */
    public static Duration parseTime(String key, String text) {
        Matcher parts = TIME.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw invalid(key, text, "a time such as 500ms, 10s or 1m");
        }
        BigDecimal amount = parts.group(1) == null ? BigDecimal.ONE : new BigDecimal(parts.group(1));
        return Duration.ofMillis(amount.multiply(BigDecimal.valueOf(UNIT_MILLIS.getOrDefault(parts.group(2), 1L)))
                .longValue());
    }

    public static IllegalArgumentException invalid(String key, String text, String wanted) {
        return new IllegalArgumentException(key + " is \"" + text + "\". Give " + wanted + ".");
    }
}
