package dev.telltale.internal.client.export;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.span.SpanNode;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Measurements and metadata as one new map, for formats that do not tell them apart. */
final class Attributes {
    private Attributes() {}

    /** A span that did not end well also gets {@code telltale.status}. */
    static Map<String, @Nullable Object> of(SpanNode span) {
        FieldValues fields = span.fields();
        Map<String, @Nullable Object> all = join(fields.measurements(), fields.metadata());
        if (span.status() != SpanNode.Status.OK) {
            all.put("telltale.status", span.status().label());
        }
        return all;
    }

    static Map<String, @Nullable Object> of(EventRecord event) {
        return join(event.measurements(), event.metadata());
    }

    private static Map<String, @Nullable Object> join(
            Map<String, Number> measurements, Map<String, @Nullable Object> metadata) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>(metadata);
        all.putAll(measurements);
        return all;
    }
}
