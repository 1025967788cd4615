package dev.telltale;

import dev.telltale.internal.value.Floats;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A span that has not started. Use it in one chain of calls, on one thread. Fields follow the rules of {@link
 * EventBuilder}, and appear on the start and on the ending.
 *
 * <p>A span emits {@code .start} with {@code system_time} and {@code monotonic_time}, then exactly one of {@code .stop}
 * and {@code .exception} with {@code duration} and {@code monotonic_time}. All are in nanoseconds, and your measurements
 * cannot replace them. {@code .exception} adds the metadata {@code kind} (the throwable's class name), {@code reason}
 * (its message) and {@code stacktrace} (a list of lines).
 *
 * <p>A span that is off when its chain begins stays off: it emits nothing and is nobody's parent. Its body still runs.
 */
public interface SpanBuilder {
    SpanBuilder measure(String key, long value);

    SpanBuilder measure(String key, double value);

    /** Adds the double with the same decimal digits, so {@code 0.1f} is 0.1. */
    default SpanBuilder measure(String key, float value) {
        return measure(key, Floats.toDouble(value));
    }

    SpanBuilder with(String key, @Nullable Object value);

    SpanBuilder with(String key, @Nullable Supplier<? extends @Nullable Object> value);

    SpanBuilder with(String key, int value);

    SpanBuilder with(String key, long value);

    SpanBuilder with(String key, double value);

    /** Adds the double with the same decimal digits, so {@code 0.1f} is 0.1. */
    default SpanBuilder with(String key, float value) {
        return with(key, Floats.toDouble(value));
    }

    SpanBuilder with(String key, char value);

    /** Makes this a child of the given span, and not of the current one. A span that is off changes nothing. */
    SpanBuilder parent(Span parent);

    /** Continues the trace in a W3C {@code traceparent} value. A null or malformed value changes nothing. */
    SpanBuilder traceparent(@Nullable String traceparent);

    /** Runs the body inside the span and returns its result. Whatever it throws ends the span and is rethrown as it is. */
    <T extends @Nullable Object, X extends Throwable> T call(Span.Call<T, X> body) throws X;

    /** As {@link #call}, for a body with no result. */
    <X extends Throwable> void run(Span.Run<X> body) throws X;

    /** As {@link #call}, but the span ends when the stage that the body returns completes. Returns that same stage. */
    <S extends CompletionStage<?>, X extends Throwable> S callAsync(Span.Call<S, X> body) throws X;

    /**
     * Starts the span and makes it this thread's current one until it ends. Close it on this thread, best with
     * try-with-resources. Closing cannot see an exception, so report one with {@link Span#fail}.
     */
    Span start();

    /** Starts the span without making it current. Any thread may end it, and the first ending wins. */
    Span startAsync();

    /** Emits the start and the stop of work that has just finished. A negative duration counts as zero. */
    void record(Duration duration);
}
