package dev.telltale.internal.traced;

import dev.telltale.Span;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The current span of a call that may never be emitted. Its children are emitted before that is decided and name it as their parent, so it records whether it has any.
 */
public final class UndecidedCall extends SpanScope {
    private final long startNanos;
    private volatile boolean hasChildren;
    private volatile @Nullable Throwable failure;

    /** Starts the clock, and becomes the thread's current span. */
    UndecidedCall() {
        @Nullable Object[] thread = ThreadState.get();
        nestIn(peek(thread));
        id = newId();
        flags = UNSETTLED;
        startNanos = System.nanoTime();
        ThreadState.setTop(thread, this);
    }

    /** The thread's current scope, for a caller that is not about to put anything inside it. */
    public static @Nullable SpanScope peek(@Nullable Object[] thread) {
        return ThreadState.top(thread) instanceof UndecidedCall call ? call : ThreadState.current(thread);
    }

    @Override
    public void settle() {
        hasChildren = true;
    }

    /** A link reads this as it is made, which is the only way to learn that another thread may start a child. */
    @Override
    public long parentId() {
        hasChildren = true;
        return super.parentId();
    }

    @Override
    public Span measure(String key, long value) {
        putMeasurement(key, value);
        return this;
    }

    @Override
    public Span measure(String key, double value) {
        putMeasurement(key, Double.valueOf(value));
        return this;
    }

    @Override
    public Span with(String key, @Nullable Object value) {
        putMetadata(key, value);
        return this;
    }

    @Override
    public Span with(String key, @Nullable Supplier<? extends @Nullable Object> value) {
        return with(key, supplied(value));
    }

    @Override
    public Span with(String key, int value) {
        return with(key, Integer.valueOf(value));
    }

    @Override
    public Span with(String key, long value) {
        return with(key, Long.valueOf(value));
    }

    @Override
    public Span with(String key, double value) {
        return with(key, Double.valueOf(value));
    }

    @Override
    public Span with(String key, char value) {
        return with(key, Character.valueOf(value));
    }

    @Override
    public void fail(Throwable error) {
        if (failure == null) {
            failure = error;
        }
    }

    /** What the body gave to {@link #fail}. */
    @Nullable
    Throwable failure() {
        return failure;
    }

    void leaveThread() {
        ThreadState.leave(ThreadState.get(), this);
    }

    /** Leaves the thread before it has ended, so the enclosing call must be marked as a parent now. */
    void outliveCaller() {
        leaveThread();
        if (outer != null) {
            outer.settle();
        }
    }

    /** Emits the call with its own id and parent. */
    void emit(SpanHandle type, @Nullable Throwable error, long endNanos) {
        withFields(type)
                .identify(id)
                .link(SpanLink.to(outer))
                .startAsyncAt(startNanos)
                .endAt(error, endNanos);
    }

    /** If the call has children, emits a placeholder span with the call's id and times but none of its fields. */
    void standIn(Supplier<SpanHandle> standIn, @Nullable Throwable error, long endNanos) {
        SpanHandle type = hasChildren ? standIn.get() : null;
        if (type != null && type.enabled()) {
            type.newSpan()
                    .identify(id)
                    .link(SpanLink.to(outer))
                    .startAsyncAt(startNanos)
                    .endAt(error, endNanos);
        }
    }

    /**
     * Returns a task that emits the call later, with a new id, since a placeholder may have this one. Its parent is marked as remote,
     * so that a console which has finished the parent's tree by then takes it for a root, and not for an orphan.
     */
    Runnable deferredEmit(SpanHandle type, @Nullable Throwable error, long endNanos) {
        long parentId = super.parentId();
        boolean sampled = !traceparent().orElse("").endsWith("-00");
        SpanLink place =
                parentId == 0 ? SpanLink.to(null) : SpanLink.to(traceHigh(), traceLow(), parentId, true, sampled);
        LiveSpan span = withFields(type).link(place.withToken(token()));
        return () -> span.startAsyncAt(startNanos).endAt(error, endNanos);
    }

    private LiveSpan withFields(SpanHandle type) {
        LiveSpan span = type.newSpan();
        span.copyFrom(this);
        return span;
    }
}
