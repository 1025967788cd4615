package dev.telltale.internal.agent.jfr;

import dev.telltale.EventBuilder;
import dev.telltale.internal.agent.code.Glob;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.value.Floats;
import dev.telltale.internal.value.Secrets;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import jdk.jfr.EventSettings;
import jdk.jfr.EventType;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Period;
import jdk.jfr.Timespan;
import jdk.jfr.ValueDescriptor;
import jdk.jfr.consumer.RecordedClass;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedObject;
import jdk.jfr.consumer.RecordedThread;
import jdk.jfr.consumer.RecordingStream;
import org.jspecify.annotations.Nullable;

/** One recording, read as it is written. Each chosen event is emitted again under its own name. */
final class JfrStream {
    private static final Set<String> BUILT_IN_FIELDS = Set.of("startTime", "duration", "eventThread", "stackTrace");
    private static final long MAX_DISK_BYTES = 32 << 20;

    private final RecordingStream stream = new RecordingStream();
    private final Map<String, EventHandle> handles = new ConcurrentHashMap<>();
    private final Set<String> enabled = new HashSet<>();
    private volatile List<Glob> patterns = List.of();
    private @Nullable Thread reader;

    static boolean isAvailable() {
        return FlightRecorder.isAvailable();
    }

    static List<String> knownNames() {
        return FlightRecorder.getFlightRecorder().getEventTypes().stream()
                .map(EventType::getName)
                .toList();
    }

    /** The program's own event types. */
    static List<Map<String, String>> available() {
        return FlightRecorder.getFlightRecorder().getEventTypes().stream()
                .filter(type -> !type.getName().startsWith("jdk.") && !isTelltaleEvent(type))
                .sorted(Comparator.comparing(EventType::getName))
                .map(type -> Map.of(
                        "name", type.getName(),
                        "label", Objects.requireNonNullElse(type.getLabel(), "")))
                .toList();
    }

    void choose(List<Glob> chosen) {
        patterns = chosen;
        enable(FlightRecorder.getFlightRecorder().getEventTypes());
        if (reader == null) {
            stream.setMaxSize(MAX_DISK_BYTES);
            stream.setMaxAge(Duration.ofMinutes(1));
            stream.onEvent(this::emit);
            stream.onMetadata(metadata -> enable(metadata.getEventTypes()));
            stream.onError(ignored -> {});
            // The stream's own startAsync uses a thread that would keep the program from exiting.
            Thread started = new Thread(null, this::read, "telltale-agent", 0, false);
            started.setDaemon(true);
            started.start();
            reader = started;
            awaitRecording(started);
        }
    }

    void close() {
        stream.close();
    }

    private void read() {
        try {
            stream.start();
        } catch (IllegalStateException closedFirst) {
            // There is nothing to read.
        }
    }

    /** Waits until the recording has started, so that no event after the command's reply is missed. */
    private void awaitRecording(Thread started) {
        try {
            for (int i = 0; i < 500 && started.isAlive() && !isRecording(); i++) {
                started.join(10);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean isRecording() {
        return handles.isEmpty()
                || FlightRecorder.getFlightRecorder().getEventTypes().stream()
                        .anyMatch(type -> handles.containsKey(type.getName()) && type.isEnabled());
    }

    private synchronized void enable(List<EventType> types) {
        for (EventType type : types) {
            String name = type.getName();
            if (isChosen(type) && enabled.add(name)) {
                handles.put(name, declare(type));
                EventSettings settings = stream.enable(name).withoutStackTrace();
                JfrPeriods.of(type).ifPresent(period -> settings.with(Period.NAME, period));
            } else if (!isChosen(type) && enabled.remove(name)) {
                handles.remove(name);
                stream.disable(name);
            }
        }
    }

    /** The JDK's events need a pattern that starts with "jdk.". Telltale's own are never chosen: they would loop. */
    private boolean isChosen(EventType type) {
        String name = type.getName();
        return !isTelltaleEvent(type)
                && !name.equals(JfrPeriods.FULL_GC_EVENT)
                && patterns.stream()
                        .anyMatch(pattern -> pattern.matchesClass(name)
                                && (!name.startsWith("jdk.") || pattern.text().startsWith("jdk.")));
    }

    private static boolean isTelltaleEvent(EventType type) {
        return type.getCategoryNames().contains("Telltale") || type.getName().startsWith("telltale.");
    }

    private static EventHandle declare(EventType type) {
        EventHandle handle = Registry.declare(type.getName().replaceAll("[\\s*\\p{Cntrl}]", "_"), type.getName());
        handle.describe(Objects.requireNonNullElse(
                type.getDescription(), Objects.requireNonNullElse(type.getLabel(), "A Flight Recorder event")));
        return handle;
    }

    private void emit(RecordedEvent event) {
        EventHandle handle = handles.get(event.getEventType().getName());
        if (handle == null || !handle.enabled()) {
            return;
        }
        EventBuilder builder = handle;
        if (!event.getDuration().isZero()) {
            builder = builder.measure("duration", event.getDuration().toNanos());
        }
        for (ValueDescriptor field : event.getFields()) {
            if (!BUILT_IN_FIELDS.contains(field.getName())) {
                builder = add(builder, event, field);
            }
        }
        builder.with("thread", toPlainValue(event.getThread())).emit();
    }

    private static EventBuilder add(EventBuilder builder, RecordedEvent event, ValueDescriptor field) {
        String key = field.getName();
        Object value = event.getValue(key);
        if (value instanceof Double || value instanceof Float) {
            return builder.measure(key, Floats.doubleValue((Number) value));
        } else if (value instanceof Number && field.getAnnotation(Timespan.class) != null) {
            return builder.measure(key, TimeUnit.NANOSECONDS.convert(event.getDuration(key)));
        } else if (value instanceof Number number) {
            return builder.measure(key, number.longValue());
        }
        // The JDK's events for system properties and environment variables have the name in another field.
        boolean secret = key.equals("value")
                && event.hasField("key")
                && event.getValue("key") instanceof String name
                && Secrets.isSecret(name);
        return builder.with(key, secret ? Secrets.MASK : toPlainValue(value));
    }

    private static @Nullable Object toPlainValue(@Nullable Object value) {
        if (value instanceof RecordedThread thread) {
            return thread.getJavaName();
        } else if (value instanceof RecordedClass type) {
            return type.getName();
        }
        return value instanceof RecordedObject ? "<object>" : value;
    }
}
