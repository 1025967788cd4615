package dev.telltale.internal.span;

import dev.telltale.Span;
import dev.telltale.SpanBuilder;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The builder and span for every span that is off. It only runs the body. */
public final class OffSpan implements SpanBuilder, Span {
    public static final OffSpan INSTANCE = new OffSpan();

    private OffSpan() {}

    @Override
    public OffSpan measure(String key, long value) {
        return this;
    }

    @Override
    public OffSpan measure(String key, double value) {
        return this;
    }

    @Override
    public OffSpan measure(String key, float value) {
        return this;
    }

    @Override
    public OffSpan with(String key, @Nullable Object value) {
        return this;
    }

    @Override
    public OffSpan with(String key, @Nullable Supplier<? extends @Nullable Object> value) {
        return this;
    }

    @Override
    public OffSpan with(String key, int value) {
        return this;
    }

    @Override
    public OffSpan with(String key, long value) {
        return this;
    }

    @Override
    public OffSpan with(String key, double value) {
        return this;
    }

    @Override
    public OffSpan with(String key, float value) {
        return this;
    }

    @Override
    public OffSpan with(String key, char value) {
        return this;
    }

    @Override
    public OffSpan parent(Span parent) {
        return this;
    }

    @Override
    public OffSpan traceparent(@Nullable String traceparent) {
        return this;
    }

    @Override
    public OffSpan start() {
        return this;
    }

    @Override
    public OffSpan startAsync() {
        return this;
    }

    @Override
    public Optional<String> traceparent() {
        return Optional.empty();
    }

    @Override
    public <T extends @Nullable Object, X extends Throwable> T call(Call<T, X> body) throws X {
        return body.call(this);
    }

    @Override
    public <X extends Throwable> void run(Run<X> body) throws X {
        body.run(this);
    }

    @Override
    public <S extends CompletionStage<?>, X extends Throwable> S callAsync(Call<S, X> body) throws X {
        return body.call(this);
    }

    @Override
    public void record(Duration duration) {}

    @Override
    public void fail(Throwable error) {}

    @Override
    public void close() {}
}
