package dev.telltale;

import dev.telltale.internal.value.Floats;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An event that is gathering its fields. Use it in one chain of calls, on one thread, ending in {@link #emit()}.
 *
 * <p>Measurements are numbers; metadata is anything. A second value for a key replaces the first. An event holds at most
 * 128 fields, and gets the metadata {@code truncated} in place of more. The overloads for primitives exist so that nothing
 * is boxed while the event is off.
 */
public interface EventBuilder {
    /** Adds a measurement. Measurements are never masked. */
    EventBuilder measure(String key, long value);

    EventBuilder measure(String key, double value);

    /** Adds the double with the same decimal digits, so {@code 0.1f} is 0.1. */
    default EventBuilder measure(String key, float value) {
        return measure(key, Floats.toDouble(value));
    }

    /** Handlers get the value itself. A console gets a bounded copy, made at {@link #emit()}, with secrets masked. */
    EventBuilder with(String key, @Nullable Object value);

    /** Calls the supplier now, and only if the event is on. If it throws, the value says so and the caller sees nothing. */
    EventBuilder with(String key, @Nullable Supplier<? extends @Nullable Object> value);

    EventBuilder with(String key, int value);

    EventBuilder with(String key, long value);

    EventBuilder with(String key, double value);

    /** Adds the double with the same decimal digits, so {@code 0.1f} is 0.1. */
    default EventBuilder with(String key, float value) {
        return with(key, Floats.toDouble(value));
    }

    EventBuilder with(String key, char value);

    /** Runs the handlers on this thread, and queues the event for consoles without waiting for them. It never throws. */
    void emit();
}
