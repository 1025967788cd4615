package dev.telltale;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One emitted event. A handler may keep it or pass it to another thread: its fields never change, though a metadata value
 * is the emitter's own object. It has no timestamp, because a handler runs at the moment of the event and reading the
 * clock would double the cost for handlers that need none.
 */
public interface Event {
    String name();

    /** The measurements, unmodifiable. To read only one, {@link #measurement} is cheaper. */
    Map<String, Number> measurements();

    /** The metadata, unmodifiable and not masked. To read only one value, {@link #metadata(String)} is cheaper. */
    Map<String, @Nullable Object> metadata();

    /** Null if there is no such measurement. */
    @Nullable
    Number measurement(String key);

    /** Null if there is no such key, or its value is null. */
    @Nullable
    Object metadata(String key);

    /** The span that this event starts or ends, else the span that it lies in; 0 for none. */
    long spanId();

    /** The parent of that span; 0 for none. */
    long parentId();

    /** The W3C trace id of that span, as 32 hex digits; "" for none. */
    String traceId();

    /** What a span failed with, on its {@code .exception} event; else null. */
    @Nullable
    Throwable error();

    /** One line for people to read, with values copied and masked as for a console. The layout may change. */
    @Override
    String toString();
}
