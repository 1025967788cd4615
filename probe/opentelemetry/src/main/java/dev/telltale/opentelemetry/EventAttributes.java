package dev.telltale.opentelemetry;

import dev.telltale.Event;
import dev.telltale.internal.bridge.SpanConventions;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.value.Values;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import io.opentelemetry.api.trace.SpanKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An event's fields as attributes. They leave the process, so they are the masked, bounded copies that a console gets. */
final class EventAttributes {
    private static final Set<String> TIMES = Set.of("duration", "monotonic_time", "system_time");
    private static final Set<String> ERROR_FIELDS = Set.of("kind", "reason", "stacktrace");

    private EventAttributes() {}

    static Attributes ofEvent(Event event) {
        return attributes(Values.copyMeasurements(event), Values.copyMetadata(event));
    }

    /** Adds the attributes of the semantic conventions, and leaves out the times, the kind and the exception. */
    static Attributes ofSpan(String spanName, Event event, boolean failed) {
        Map<String, @Nullable Object> measurements = Values.copyMeasurements(event);
        Map<String, @Nullable Object> metadata = Values.copyMetadata(event);
        measurements.keySet().removeAll(TIMES);
        Map<String, @Nullable Object> all = new HashMap<>(measurements);
        all.putAll(metadata);
        metadata.putAll(SpanConventions.attributes(spanName, all, failed));
        metadata.remove(OpenTelemetryBridge.KIND);
        if (failed) {
            metadata.keySet().removeAll(ERROR_FIELDS);
        }
        return attributes(measurements, metadata);
    }

    /**
     * The attributes of an exception event. {@code Span.recordException} is not used, because it would call the
     * application's own methods.
     */
    static Attributes ofException(Event event) {
        return Attributes.builder()
                .put("exception.type", text(event, "kind"))
                .put("exception.message", text(event, "reason"))
                .put("exception.stacktrace", text(event, "stacktrace"))
                .build();
    }

    static SpanKind kind(String spanName, Event event) {
        return SpanKind.valueOf(SpanConventions.kind(spanName, text(event, OpenTelemetryBridge.KIND)));
    }

    static String text(Event event, String key) {
        Object value = Values.copy(key, event.metadata(key));
        if (value instanceof List<?> lines) {
            return lines.stream().map(String::valueOf).collect(Collectors.joining("\n"));
        }
        return value == null ? "" : value.toString();
    }

    private static Attributes attributes(
            Map<String, @Nullable Object> measurements, Map<String, @Nullable Object> metadata) {
        AttributesBuilder attributes = Attributes.builder();
        measurements.forEach((key, value) -> put(attributes, key, value));
        metadata.forEach((key, value) -> put(attributes, key, value));
        return attributes.build();
    }

    private static void put(AttributesBuilder attributes, String key, @Nullable Object value) {
        if (value instanceof String text) {
            attributes.put(key, text);
        } else if (value instanceof Long number) {
            attributes.put(key, number.longValue());
        } else if (value instanceof Double number) {
            attributes.put(key, number.doubleValue());
        } else if (value instanceof Boolean flag) {
            attributes.put(key, flag.booleanValue());
        } else if (value != null) {
            attributes.put(key, Extensions.json(value));
        }
    }
}
