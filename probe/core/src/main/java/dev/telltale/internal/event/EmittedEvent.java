package dev.telltale.internal.event;

import dev.telltale.Event;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.value.DescribedFailure;
import dev.telltale.internal.value.Fields;
import dev.telltale.internal.value.Throwables;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The event that handlers get. Its fields are not changed once it has been dispatched. */
public class EmittedEvent extends Fields implements Event {
    final EventHandle handle;

    @Nullable
    SpanScope scope;

    private @Nullable Throwable error;

    public EmittedEvent(EventHandle handle, @Nullable SpanScope scope) {
        this.handle = handle;
        this.scope = scope;
    }

    /** Adds the throwable, and the metadata that describes it. */
    public final void putError(Throwable thrown) {
        error = thrown;
        putReserved(
                "kind",
                thrown instanceof DescribedFailure failure
                        ? failure.kind()
                        : thrown.getClass().getName(),
                false);
        putReserved("reason", Throwables.message(thrown), false);
        putReserved("stacktrace", Throwables.stackLines(thrown), false);
    }

    public final EventHandle handle() {
        return handle;
    }

    /** The span or link that the event was emitted in. */
    public final @Nullable SpanScope scope() {
        return scope;
    }

    @Override
    public final String name() {
        return handle.name();
    }

    @Override
    public final Map<String, Number> measurements() {
        Map<String, Number> measurements = new LinkedHashMap<>();
        forEach(true, (key, value) -> {
            if (value instanceof Number number) {
                measurements.put(key, number);
            }
        });
        return Collections.unmodifiableMap(measurements);
    }

    @Override
    public final Map<String, @Nullable Object> metadata() {
        Map<String, @Nullable Object> metadata = new LinkedHashMap<>();
        forEach(false, metadata::put);
        return Collections.unmodifiableMap(metadata);
    }

    @Override
    public final long spanId() {
        return scope == null ? 0 : scope.id();
    }

    @Override
    public final long parentId() {
        return scope == null ? 0 : scope.parentId();
    }

    @Override
    public final String traceId() {
        return scope == null ? "" : scope.traceId();
    }

    @Override
    public final @Nullable Throwable error() {
        return error;
    }

    @Override
    public final String toString() {
        return EventText.line(this);
    }

    private void forEach(boolean measurements, BiConsumer<String, @Nullable Object> action) {
        Visitor visitor = new Visitor() {
            @Override
            public int whole(int position, String key, long measurement) {
                return field(position, key, measurement, true);
            }

            @Override
            public int field(int position, String key, @Nullable Object value, boolean measurement) {
                if (measurement == measurements) {
                    action.accept(key, value);
                }
                return position;
            }
        };
        visit(visitor, 0, true);
    }
}
