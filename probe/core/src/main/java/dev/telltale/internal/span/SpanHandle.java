package dev.telltale.internal.span;

import dev.telltale.Span;
import dev.telltale.SpanBuilder;
import dev.telltale.SpanType;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.event.NameDescription;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.protocol.Names;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One span prefix and its three events. */
public final class SpanHandle implements SpanType {
    private static final Map<String, SpanHandle> HANDLES = new ConcurrentHashMap<>();

    private static final String MONOTONIC = "System.nanoTime() at this event";

    final EventHandle start;
    final EventHandle stop;
    final EventHandle exception;

    private SpanHandle(String prefix, String source) {
        exception = Registry.declare(prefix + Names.EXCEPTION, source);
        stop = Registry.declare(prefix + Names.STOP, source);
        start = Registry.declare(prefix + Names.START, source);
    }

    /** The handle of a prefix, declared by the application class that is calling. */
    public static SpanHandle declare(String prefix) {
        SpanHandle handle = HANDLES.get(prefix);
        return handle != null ? handle : declare(prefix, Registry.caller());
    }

    public static SpanHandle declare(String prefix, String source) {
        SpanHandle known = HANDLES.get(Names.check(prefix));
        if (known != null) {
            return known;
        }
        SpanHandle handle = new SpanHandle(prefix, source);
        if (!handle.start.isRegistered()) {
            return handle;
        }
        handle.describeOwnFields();
        known = HANDLES.putIfAbsent(prefix, handle);
        return known != null ? known : handle;
    }

    /** A new span that is always on. Callers check {@link #enabled} first. */
    public LiveSpan newSpan() {
        return new LiveSpan(this);
    }

    /** Changes the description of all three events. */
    public SpanHandle redescribe(UnaryOperator<NameDescription> change) {
        List.of(start, stop, exception).forEach(event -> Registry.redescribe(event, change));
        return this;
    }

    /** The {@code .stop} event, which is where a span's measurements are declared. */
    public EventHandle stopEvent() {
        return stop;
    }

    @Override
    public String prefix() {
        return start.prefix();
    }

    @Override
    public boolean enabled() {
        return start.enabled();
    }

    @Override
    public SpanType describe(String text) {
        return redescribe(old -> old.withText(text));
    }

    @Override
    public SpanType describeMeasurement(String key, String text) {
        stop.describeMeasurement(key, text);
        return this;
    }

    @Override
    public SpanType describeMetadata(String key, String text) {
        return redescribe(old -> old.withMetadata(key, "", text));
    }

    @Override
    public SpanBuilder measure(String key, long value) {
        return enabled() ? newSpan().measure(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder measure(String key, double value) {
        return enabled() ? newSpan().measure(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder measure(String key, float value) {
        return enabled() ? newSpan().measure(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder with(String key, @Nullable Object value) {
        return enabled() ? newSpan().with(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder with(String key, @Nullable Supplier<? extends @Nullable Object> value) {
        return enabled() ? newSpan().with(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder with(String key, int value) {
        return enabled() ? newSpan().with(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder with(String key, long value) {
        return enabled() ? newSpan().with(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder with(String key, double value) {
        return enabled() ? newSpan().with(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder with(String key, float value) {
        return enabled() ? newSpan().with(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder with(String key, char value) {
        return enabled() ? newSpan().with(key, value) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder parent(Span parent) {
        return enabled() ? newSpan().parent(parent) : OffSpan.INSTANCE;
    }

    @Override
    public SpanBuilder traceparent(@Nullable String traceparent) {
        return enabled() ? newSpan().traceparent(traceparent) : OffSpan.INSTANCE;
    }

    @Override
    public <T extends @Nullable Object, X extends Throwable> T call(Span.Call<T, X> body) throws X {
        return enabled() ? newSpan().call(body) : body.call(OffSpan.INSTANCE);
    }

    @Override
    public <X extends Throwable> void run(Span.Run<X> body) throws X {
        if (enabled()) {
            newSpan().run(body);
        } else {
            body.run(OffSpan.INSTANCE);
        }
    }

    @Override
    public <S extends CompletionStage<?>, X extends Throwable> S callAsync(Span.Call<S, X> body) throws X {
        return enabled() ? newSpan().callAsync(body) : body.call(OffSpan.INSTANCE);
    }

    @Override
    public Span start() {
        return enabled() ? newSpan().start() : OffSpan.INSTANCE;
    }

    @Override
    public Span startAsync() {
        return enabled() ? newSpan().startAsync() : OffSpan.INSTANCE;
    }

    @Override
    public void record(Duration duration) {
        if (enabled()) {
            newSpan().record(duration);
        }
    }

    @Override
    public String toString() {
        return prefix();
    }

    private void describeOwnFields() {
        Registry.redescribe(
                start,
                old -> old.withMeasurement("system_time", "long", "Nanoseconds since 1970")
                        .withMeasurement("monotonic_time", "long", MONOTONIC));
        for (EventHandle ending : List.of(stop, exception)) {
            Registry.redescribe(
                    ending,
                    old -> old.withMeasurement("duration", "long", "Nanoseconds since the start")
                            .withMeasurement("monotonic_time", "long", MONOTONIC));
        }
        Registry.redescribe(
                exception,
                old -> old.withMetadata("kind", "String", "The throwable's class")
                        .withMetadata("reason", "String", "Its message")
                        .withMetadata("stacktrace", "List", "Its stack trace, a line each"));
    }
}
