package dev.telltale.internal.event;

import dev.telltale.EventBuilder;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.stream.EventStream;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The builder of a plain event. To save an allocation, it is also the event that handlers get. */
public final class PendingEvent extends EmittedEvent implements EventBuilder {
    private boolean emitted;

    public PendingEvent(EventHandle handle) {
        super(handle, null);
    }

    public static PendingEvent of(
            EventHandle handle,
            Map<String, ? extends Number> measurements,
            Map<String, ? extends @Nullable Object> metadata) {
        PendingEvent event = new PendingEvent(handle);
        try {
            measurements.forEach((key, value) -> {
                if (value != null) {
                    event.putMeasurement(key, value);
                }
            });
            metadata.forEach(event::putMetadata);
        } catch (RuntimeException changedWhileRead) {
            event.putReserved(Records.TRUNCATED_KEY, true, false);
        }
        return event;
    }

    @Override
    public EventBuilder measure(String key, long value) {
        PendingEvent event = copyIfEmitted();
        event.putMeasurement(key, value);
        return event;
    }

    @Override
    public EventBuilder measure(String key, double value) {
        PendingEvent event = copyIfEmitted();
        event.putMeasurement(key, Double.valueOf(value));
        return event;
    }

    @Override
    public EventBuilder with(String key, @Nullable Object value) {
        PendingEvent event = copyIfEmitted();
        event.putMetadata(key, value);
        return event;
    }

    @Override
    public EventBuilder with(String key, @Nullable Supplier<? extends @Nullable Object> value) {
        return with(key, supplied(value));
    }

    @Override
    public EventBuilder with(String key, int value) {
        return with(key, Integer.valueOf(value));
    }

    @Override
    public EventBuilder with(String key, long value) {
        return with(key, Long.valueOf(value));
    }

    @Override
    public EventBuilder with(String key, double value) {
        return with(key, Double.valueOf(value));
    }

    @Override
    public EventBuilder with(String key, char value) {
        return with(key, Character.valueOf(value));
    }

    @Override
    public void emit() {
        copyIfEmitted().publish();
    }

    private void publish() {
        emitted = true;
        @Nullable Object[] thread = ThreadState.get();
        if (handle.recordKind() != Records.EVENT) {
            scope = ManualSpans.emit(this, thread);
        } else {
            scope = ThreadState.current(thread);
            if (EventStream.isWatched()) {
                EventStream.write(thread, handle, Records.EVENT, 0, scope, System.nanoTime(), 0, this);
            }
        }
        Dispatcher.dispatch(this, thread);
    }

    /** Returns a copy if this builder has already emitted, because a handler may have kept it as its event. */
    private PendingEvent copyIfEmitted() {
        if (!emitted) {
            return this;
        }
        PendingEvent copy = new PendingEvent(handle);
        copy.copyFrom(this);
        return copy;
    }
}
