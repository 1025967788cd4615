package dev.telltale.metrics;

import dev.telltale.Event;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.value.Values;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An event whose metadata has been replaced. */
record TransformedEvent(Event original, Map<String, @Nullable Object> metadata) implements Event {
    @Override
    public String name() {
        return original.name();
    }

    @Override
    public Map<String, Number> measurements() {
        return original.measurements();
    }

    @Override
    public @Nullable Number measurement(String key) {
        return original.measurement(key);
    }

    @Override
    public @Nullable Object metadata(String key) {
        return metadata.get(key);
    }

    @Override
    public long spanId() {
        return original.spanId();
    }

    @Override
    public long parentId() {
        return original.parentId();
    }

    @Override
    public String traceId() {
        return original.traceId();
    }

    @Override
    public @Nullable Throwable error() {
        return original.error();
    }

    /** The record's generated toString would print the metadata unmasked. */
    @Override
    public String toString() {
        return name() + " " + Extensions.json(Values.copyMeasurements(this)) + " "
                + Extensions.json(Values.copyMetadata(this));
    }
}
