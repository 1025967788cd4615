package dev.telltale.internal.client.jfr;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Objects;
import java.util.Set;
import jdk.jfr.ValueDescriptor;
import jdk.jfr.consumer.RecordedClass;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedObject;
import jdk.jfr.consumer.RecordedThread;
import org.jspecify.annotations.Nullable;

/** Reads the fields of events. Fields differ between JDK versions and profilers, so a missing one gives 0 or empty text. */
final class JfrValues {
    private static final int MAX_TEXT_CHARS = 1_000;
    private static final long MAX_SECONDS = Long.MAX_VALUE / 4 / 1_000_000_000;
    private static final Set<String> STANDARD_FIELDS = Set.of("startTime", "duration", "eventThread", "stackTrace");

    private JfrValues() {}

    static long nanos(Instant time) {
        return Math.max(0, Math.min(2 * MAX_SECONDS, time.getEpochSecond())) * 1_000_000_000 + time.getNano();
    }

    static long nanos(Duration time) {
        return time.isNegative() ? 0 : Math.min(MAX_SECONDS, time.getSeconds()) * 1_000_000_000 + time.getNano();
    }

    static @Nullable Object get(RecordedObject event, String field) {
        return event.hasField(field) ? event.getValue(field) : null;
    }

    static long number(RecordedObject event, String field) {
        return get(event, field) instanceof Number number ? number.longValue() : 0;
    }

    static double fraction(RecordedObject event, String field) {
        return get(event, field) instanceof Number number ? number.doubleValue() : 0;
    }

    static String text(RecordedObject event, String field) {
        return text(get(event, field));
    }

    static String threadName(RecordedThread thread) {
        String name = Objects.requireNonNullElse(thread.getJavaName(), "");
        if (name.isEmpty() && Boolean.TRUE.equals(get(thread, "virtual"))) {
            return "virtual";
        }
        return name.isEmpty() ? Objects.requireNonNullElse(thread.getOSName(), "") : name;
    }

    /** Copies the fields that a program has declared. Numbers are measurements, with times in nanoseconds. */
    static void copyFields(RecordedEvent event, Observation to) {
        to.measurements = new LinkedHashMap<>();
        to.metadata = new LinkedHashMap<>();
        for (ValueDescriptor field : event.getFields()) {
            String name = field.getName();
            Object value = STANDARD_FIELDS.contains(name) ? null : event.getValue(name);
            to.fieldBytes += 64;
            if (value instanceof Long && "jdk.jfr.Timespan".equals(field.getContentType())) {
                to.measurements.put(name, nanos(event.getDuration(name)));
            } else if (value instanceof Long && "jdk.jfr.Timestamp".equals(field.getContentType())) {
                to.metadata.put(name, event.getInstant(name).toString());
            } else if (value instanceof Number number) {
                to.measurements.put(name, number);
            } else if (value instanceof Boolean) {
                to.metadata.put(name, value);
            } else if (value != null) {
                String text = text(value);
                int rest = text.length() - MAX_TEXT_CHARS;
                to.metadata.put(name, rest > 0 ? text.substring(0, MAX_TEXT_CHARS) + "<" + rest + " more>" : text);
                to.fieldBytes += Math.min(text.length(), MAX_TEXT_CHARS);
            }
        }
    }

    private static String text(@Nullable Object value) {
        if (value instanceof RecordedClass type) {
            return type.getName();
        } else if (value instanceof RecordedThread thread) {
            return threadName(thread);
        }
        return value instanceof String || value instanceof Character ? value.toString() : "";
    }
}
