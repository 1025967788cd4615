package dev.telltale.internal.client.event;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The decoded fields of an event or a span. Values are plain: null, Boolean, Long, Double, String, List or Map. */
public record FieldValues(Map<String, Number> measurements, Map<String, @Nullable Object> metadata) {
    /** The measurement with this key, else the metadata. */
    public @Nullable Object get(String key) {
        Number measurement = measurements.get(key);
        return measurement != null ? measurement : metadata.get(key);
    }
}
