package dev.telltale.internal.event;

import dev.telltale.EventBuilder;
import dev.telltale.EventType;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.stream.RecordName;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One event name: whether it is on, its handlers and its description. {@link Registry} changes that state. */
public final class EventHandle extends RecordName implements EventType {
    private static final HandlerInvoker[] NO_HANDLERS = {};

    private final String name;
    private final int recordKind;

    /** The three events of a span are on or off together, so that an ending always knows its start. */
    volatile boolean active;

    volatile boolean spannable;
    volatile HandlerInvoker[] handlers = NO_HANDLERS;
    volatile NameDescription description = NameDescription.NONE;
    /** The registry's revision when the description last changed. */
    long revision;

    EventHandle(String name, int id) {
        this(name, id, true, new AtomicLong());
    }

    /**
     * A name past the registry's limit. The registry does not update it, so it is always on and looks up its handlers
     * for each event.
     */
    EventHandle(String name, EventHandle overflow) {
        this(name, overflow.id(), false, overflow.dropped());
        active = true;
    }

    private EventHandle(String name, int id, boolean registered, AtomicLong dropped) {
        super(name, id, registered, dropped);
        this.name = name;
        this.recordKind = switch (name.substring(prefix().length())) {
            case Names.START -> Records.START;
            case Names.STOP -> Records.STOP;
            case Names.EXCEPTION -> Records.EXCEPTION;
            default -> Records.EVENT;
        };
    }

    /** Whether the name's last segment makes it a start, an ending or a plain event. */
    public int recordKind() {
        return recordKind;
    }

    public boolean isSpannable() {
        return spannable;
    }

    public HandlerInvoker[] handlers() {
        return isRegistered() ? handlers : Registry.handlersOf(name);
    }

    public NameDescription description() {
        return description;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean enabled() {
        return active;
    }

    @Override
    public EventType describe(String text) {
        Registry.redescribe(this, old -> old.withText(text));
        return this;
    }

    @Override
    public EventType describeMeasurement(String key, String text) {
        Registry.redescribe(this, old -> old.withMeasurement(key, "", text));
        return this;
    }

    @Override
    public EventType describeMetadata(String key, String text) {
        Registry.redescribe(this, old -> old.withMetadata(key, "", text));
        return this;
    }

    @Override
    public EventBuilder measure(String key, long value) {
        return active ? new PendingEvent(this).measure(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder measure(String key, double value) {
        return active ? new PendingEvent(this).measure(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder measure(String key, float value) {
        return active ? new PendingEvent(this).measure(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder with(String key, @Nullable Object value) {
        return active ? new PendingEvent(this).with(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder with(String key, @Nullable Supplier<? extends @Nullable Object> value) {
        return active ? new PendingEvent(this).with(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder with(String key, int value) {
        return active ? new PendingEvent(this).with(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder with(String key, long value) {
        return active ? new PendingEvent(this).with(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder with(String key, double value) {
        return active ? new PendingEvent(this).with(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder with(String key, float value) {
        return active ? new PendingEvent(this).with(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public EventBuilder with(String key, char value) {
        return active ? new PendingEvent(this).with(key, value) : OffEvent.INSTANCE;
    }

    @Override
    public void emit() {
        if (active) {
            new PendingEvent(this).emit();
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
