package dev.telltale.internal.ui.view;

import dev.telltale.internal.protocol.Json;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The keys of the layout file, and the values that each accepts. People edit the file, so case and spaces are ignored. */
final class LayoutKeys {
    private static final long MAX_PIXELS = 100_000;

    /** Dividers whose keys do not end in ".split". */
    private static final Set<String> OTHER_DIVIDERS = Set.of(
            "live.details",
            "live.statements",
            "methods.traced",
            "spans.list",
            "spans.details",
            "spans.table",
            "profile.list",
            "profile.details");

    /**
     * @param expected completes the sentence "It must be"
     * @param parser takes a normalised text, and gives nothing if it does not understand it
     */
    record ValueType(String expected, Function<String, Optional<Object>> parser) {
        /** The value as the dashboard itself would write it. */
        Optional<Object> parse(@Nullable Object value) {
            return parser.apply(normalise(String.valueOf(value)));
        }
    }

    private LayoutKeys() {}

    /** Empty for a key that this release does not know. */
    static Optional<ValueType> typeOf(String key) {
        if (key.endsWith(".split") || OTHER_DIVIDERS.contains(key)) {
            return Optional.of(number(0, 1));
        }
        return Optional.ofNullable(
                switch (key) {
                    case "format" -> number(1, Integer.MAX_VALUE);
                    case "theme" -> new ValueType("\"dark\" or \"light\"", LayoutKeys::theme);
                    case "commands", "maximized" -> new ValueType("true or false", LayoutKeys::flag);
                    case "x", "y" -> number(-MAX_PIXELS, MAX_PIXELS);
                    // Below the window's minimum, because release 0.1.0 stored the minimum without its frame.
                    case "width" -> number(800, MAX_PIXELS);
                    case "height" -> number(460, MAX_PIXELS);
                    default -> null;
                });
    }

    /** Lower case, with full-width characters as plain ones, and without invisible characters or surrounding spaces. */
    static String normalise(String typed) {
        return Normalizer.normalize(typed, Normalizer.Form.NFKC)
                .replaceAll("\\p{Cf}", "")
                .strip()
                .toLowerCase(Locale.ROOT);
    }

    private static Optional<Object> theme(String text) {
        return text.equals(Theme.DARK.key()) || text.equals(Theme.LIGHT.key()) ? Optional.of(text) : Optional.empty();
    }

    private static Optional<Object> flag(String text) {
        return switch (text) {
            case "true", "yes", "on", "1" -> Optional.of(true);
            case "false", "no", "off", "0" -> Optional.of(false);
            default -> Optional.empty();
        };
    }

    private static ValueType number(long min, long max) {
        return new ValueType("a number from " + min + " to " + max, text -> {
            if (!text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?")) {
                return Optional.empty();
            }
            Number number = Json.number(text);
            return number.doubleValue() >= min && number.doubleValue() <= max ? Optional.of(number) : Optional.empty();
        });
    }
}
