package dev.telltale.internal.metrics.store;

import dev.telltale.Event;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.value.Secrets;
import dev.telltale.internal.value.Values;
import java.util.HexFormat;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One tag of a metric. Its values leave the process, so they are masked and bounded as a console's are. */
public record Tag(String key, Function<Event, ? extends @Nullable Object> source) {
    static final int MAX_VALUE_LENGTH = 128;
    /** A cache for status codes and other small numbers, so that no string is made for each event. */
    private static final @Nullable String[] SMALL_NUMBERS = new String[1_024];

    public Tag {
        if (Secrets.isSecret(key)) {
            source = event -> Secrets.MASK;
        }
    }

    /**
     * A tag with the metadata of this key. For the key {@code event}, it is the event's name if there is no such
     * metadata.
     */
    public static Tag ofMetadata(String key) {
        if (key.equals("event")) {
            return new Tag(key, event -> event.metadata(key) == null ? event.name() : event.metadata(key));
        }
        return new Tag(key, event -> event.metadata(key));
    }

    String valueIn(Event event) {
        Object value = source.apply(event);
        String text = value instanceof String string ? string : text(value);
        if (text.length() <= MAX_VALUE_LENGTH) {
            return text;
        }
        // The hash keeps values apart that differ only after the cut.
        return Values.clip(text, MAX_VALUE_LENGTH) + HexFormat.of().toHexDigits(text.hashCode());
    }

    private static String text(@Nullable Object value) {
        if (value instanceof Enum<?> constant) {
            return constant.name();
        } else if (value instanceof Integer number && number >= 0 && number < SMALL_NUMBERS.length) {
            String known = SMALL_NUMBERS[number];
            if (known == null) {
                known = number.toString();
                SMALL_NUMBERS[number] = known;
            }
            return known;
        }
        Object plain = Values.copy(value);
        if (plain == null) {
            return "";
        }
        return plain instanceof String || plain instanceof Number || plain instanceof Boolean
                ? plain.toString()
                : Extensions.json(plain);
    }
}
