package dev.telltale.internal.client.event;

import dev.telltale.internal.protocol.RecordCursor;
import dev.telltale.internal.protocol.RecordKind;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.filter.Filter;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One event. Its fields stay encoded until they are read. In a filter, its own fields come first, then {@code event} (or
 * {@code name}), {@code thread} and {@code program}.
 */
public final class EventRecord implements Filter.Subject {
    /** The measurements that come from the header of a start or an ending. */
    public static final Set<String> SPAN_TIMES = Set.of("duration", "monotonic_time", "system_time");

    private final ProgramRun source;
    private final String name;
    private final RecordKind kind;
    private final boolean tentative;
    private final long timeNanos;
    private final long monotonicNanos;
    private final String thread;
    private final long spanId;
    private final long parentId;
    private final long durationNanos;
    private final byte @Nullable [] encoded;
    private byte @Nullable [] encodedStart;
    /** Soft, because the model's budget counts only the encoded size. */
    private @Nullable SoftReference<FieldValues> decoded;

    public EventRecord(
            ProgramRun source,
            String name,
            RecordCursor record,
            long timeNanos,
            String thread,
            byte @Nullable [] fields) {
        this.source = source;
        this.name = name;
        this.kind = record.kind();
        this.tentative = record.has(Records.TENTATIVE);
        this.timeNanos = timeNanos;
        this.monotonicNanos = record.timeNanos();
        this.thread = thread;
        this.spanId = record.span();
        this.parentId = record.parent();
        this.durationNanos = record.durationNanos();
        this.encoded = fields;
    }

    /** Adds the start's fields to an ending. The model calls this before listeners see the event. */
    public void joinStart(byte @Nullable [] startFields) {
        encodedStart = startFields;
    }

    public ProgramRun source() {
        return source;
    }

    public String name() {
        return name;
    }

    public RecordKind kind() {
        return kind;
    }

    /** Whether this is a hand-emitted start that may turn out to be a plain event. */
    public boolean isTentative() {
        return tentative;
    }

    /** Since 1970. */
    public long timeNanos() {
        return timeNanos;
    }

    public String thread() {
        return thread;
    }

    /** The span that starts or ends here, else the one that the event lies in; 0 for none. */
    public long spanId() {
        return spanId;
    }

    public long parentId() {
        return parentId;
    }

    /** An ending's duration, else the measurement {@code duration}, else -1. */
    public long durationNanos() {
        if (kind.isEnding()) {
            return durationNanos;
        }
        Number given = measurements().get("duration");
        return given == null ? -1 : given.longValue();
    }

    public Map<String, Number> measurements() {
        return fields().measurements();
    }

    public Map<String, @Nullable Object> metadata() {
        return fields().metadata();
    }

    @Override
    public @Nullable Object field(String key) {
        if (key.equals("duration") && kind.isEnding()) {
            return durationNanos;
        }
        Object own = fields().get(key);
        if (own != null) {
            return own;
        }
        return switch (key) {
            case "event", "name" -> name;
            case "thread" -> thread;
            case Filter.OUTCOME -> kind == RecordKind.EXCEPTION ? "error" : kind == RecordKind.STOP ? "ok" : null;
            case "program" -> source.name();
            default -> null;
        };
    }

    /** Two threads may both decode, which is harmless: the result has final fields only. */
    private FieldValues fields() {
        SoftReference<FieldValues> cached = decoded;
        FieldValues values = cached == null ? null : cached.get();
        if (values == null) {
            Map<String, Number> measurements = new LinkedHashMap<>();
            Map<String, @Nullable Object> metadata = new LinkedHashMap<>();
            source.decode(encodedStart, measurements, metadata);
            source.decode(encoded, measurements, metadata);
            if (kind == RecordKind.START) {
                measurements.put("system_time", timeNanos);
            } else if (kind.isEnding()) {
                measurements.put("duration", durationNanos);
            }
            if (kind != RecordKind.EVENT) {
                measurements.put("monotonic_time", monotonicNanos);
            }
            values = new FieldValues(measurements, metadata);
            decoded = new SoftReference<>(values);
        }
        return values;
    }

    @Override
    public String toString() {
        return name + " " + measurements() + " " + metadata();
    }
}
