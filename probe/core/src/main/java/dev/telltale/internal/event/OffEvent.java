package dev.telltale.internal.event;

import dev.telltale.EventBuilder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The builder of every event that is off. It does nothing. */
final class OffEvent implements EventBuilder {
    static final OffEvent INSTANCE = new OffEvent();

    private OffEvent() {}

    @Override
    public EventBuilder measure(String key, long value) {
        return this;
    }

    @Override
    public EventBuilder measure(String key, double value) {
        return this;
    }

    @Override
    public EventBuilder measure(String key, float value) {
        return this;
    }

    @Override
    public EventBuilder with(String key, @Nullable Object value) {
        return this;
    }

    @Override
    public EventBuilder with(String key, @Nullable Supplier<? extends @Nullable Object> value) {
        return this;
    }

    @Override
    public EventBuilder with(String key, int value) {
        return this;
    }

    @Override
    public EventBuilder with(String key, long value) {
        return this;
    }

    @Override
    public EventBuilder with(String key, double value) {
        return this;
    }

    @Override
    public EventBuilder with(String key, float value) {
        return this;
    }

    @Override
    public EventBuilder with(String key, char value) {
        return this;
    }

    @Override
    public void emit() {}
}
