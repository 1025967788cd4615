package dev.telltale;

import dev.telltale.internal.value.Floats;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A span that has started. Fields added here follow the rules of {@link EventBuilder}, and appear on its ending. Add them
 * from one thread at a time. Once it has ended, further fields and endings are ignored. A span that is off ignores every
 * call.
 */
public interface Span extends AutoCloseable {
    /** The body of a span, with a result. */
    @FunctionalInterface
    interface Call<T extends @Nullable Object, X extends Throwable> {
        T call(Span span) throws X;
    }

    /** The body of a span, with no result. */
    @FunctionalInterface
    interface Run<X extends Throwable> {
        void run(Span span) throws X;
    }

    Span measure(String key, long value);

    Span measure(String key, double value);

    /** Adds the double with the same decimal digits, so {@code 0.1f} is 0.1. */
    default Span measure(String key, float value) {
        return measure(key, Floats.toDouble(value));
    }

    Span with(String key, @Nullable Object value);

    Span with(String key, @Nullable Supplier<? extends @Nullable Object> value);

    Span with(String key, int value);

    Span with(String key, long value);

    Span with(String key, double value);

    /** Adds the double with the same decimal digits, so {@code 0.1f} is 0.1. */
    default Span with(String key, float value) {
        return with(key, Floats.toDouble(value));
    }

    Span with(String key, char value);

    /** This span's context as a W3C {@code traceparent} value, to send to another program; empty if the span is off. */
    Optional<String> traceparent();

    /** Ends the span now, as {@code .exception}. It does not throw the error. */
    void fail(Throwable error);

    /** Ends the span as {@code .stop}. Spans left open inside it stop being current, and can still be ended. */
    @Override
    void close();
}
