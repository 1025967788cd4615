package dev.telltale.internal.span;

import dev.telltale.Span;
import dev.telltale.SpanBuilder;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.context.TraceParent;
import dev.telltale.internal.event.Dispatcher;
import dev.telltale.internal.event.EmittedEvent;
import dev.telltale.internal.event.EventHandle;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.stream.Clock;
import dev.telltale.internal.stream.EventStream;
import dev.telltale.internal.value.Floats;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A span that is on. The same object is first the builder and then the span. With compressed references it has 64
 * bytes.
 */
public final class LiveSpan extends SpanScope implements SpanBuilder {
    private static final int STARTED = 1 << 6;
    /** Several threads may race to end it, so its flags change atomically. */
    private static final int SHARED = 1 << 7;

    private static final VarHandle FLAGS;

    static {
        try {
            FLAGS = MethodHandles.lookup().findVarHandle(LiveSpan.class, "flags", byte.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(e.getMessage(), e);
        }
    }

    private static volatile @Nullable StartObserver startObserver;

    /** Is told of each start that was streamed, on the thread that made it. It must be quick, and must not throw. */
    public interface StartObserver {
        void started(LiveSpan span, int nameId);
    }

    private final SpanHandle type;
    private long startNanos;
    /** The stream's epoch when the start was written, or 0 if it was not. */
    private byte startEpoch;

    LiveSpan(SpanHandle type) {
        this.type = type;
    }

    @Override
    public LiveSpan measure(String key, long value) {
        putMeasurement(key, value);
        return this;
    }

    @Override
    public LiveSpan measure(String key, double value) {
        putMeasurement(key, Double.valueOf(value));
        return this;
    }

    @Override
    public LiveSpan measure(String key, float value) {
        return measure(key, Floats.toDouble(value));
    }

    @Override
    public LiveSpan with(String key, @Nullable Object value) {
        putMetadata(key, value);
        return this;
    }

    @Override
    public LiveSpan with(String key, @Nullable Supplier<? extends @Nullable Object> value) {
        return with(key, supplied(value));
    }

    @Override
    public LiveSpan with(String key, int value) {
        return with(key, Integer.valueOf(value));
    }

    @Override
    public LiveSpan with(String key, long value) {
        return with(key, Long.valueOf(value));
    }

    @Override
    public LiveSpan with(String key, double value) {
        return with(key, Double.valueOf(value));
    }

    @Override
    public LiveSpan with(String key, float value) {
        return with(key, Floats.toDouble(value));
    }

    @Override
    public LiveSpan with(String key, char value) {
        return with(key, Character.valueOf(value));
    }

    @Override
    public LiveSpan parent(Span parent) {
        return parent instanceof SpanScope scope && scope.id() != 0 ? link(SpanLink.to(scope)) : this;
    }

    @Override
    public LiveSpan traceparent(@Nullable String traceparent) {
        SpanLink link = TraceParent.parse(traceparent);
        return link == null ? this : link(link);
    }

    /** Gives the span a parent other than the current one, before it starts. */
    public LiveSpan link(SpanLink parent) {
        LiveSpan span = unstarted();
        span.outer = parent;
        span.flags = (byte) (span.flags | OWNS_LINK);
        return span;
    }

    /** Gives the span the id that another tracer chose, before it starts. */
    public LiveSpan identify(long spanId) {
        id = spanId;
        return this;
    }

    @Override
    public <T extends @Nullable Object, X extends Throwable> T call(Call<T, X> body) throws X {
        @Nullable Object[] thread = ThreadState.get();
        LiveSpan span = unstarted().enter(thread);
        span.emitStart(thread);
        T result;
        try {
            result = body.call(span);
        } catch (Throwable error) {
            span.end(thread, error, System.nanoTime());
            throw error;
        }
        span.end(thread, null, System.nanoTime());
        return result;
    }

    @Override
    public <X extends Throwable> void run(Run<X> body) throws X {
        @Nullable Object[] thread = ThreadState.get();
        LiveSpan span = unstarted().enter(thread);
        span.emitStart(thread);
        try {
            body.run(span);
        } catch (Throwable error) {
            span.end(thread, error, System.nanoTime());
            throw error;
        }
        span.end(thread, null, System.nanoTime());
    }

    @Override
    public <S extends CompletionStage<?>, X extends Throwable> S callAsync(Call<S, X> body) throws X {
        LiveSpan span = start();
        S stage;
        try {
            stage = body.call(span);
        } catch (Throwable error) {
            span.fail(error);
            throw error;
        }
        span.endWith(stage);
        return stage;
    }

    @Override
    public LiveSpan start() {
        @Nullable Object[] thread = ThreadState.get();
        LiveSpan span = unstarted().enter(thread);
        span.emitStart(thread);
        return span;
    }

    @Override
    public LiveSpan startAsync() {
        return startAsyncAt(System.nanoTime());
    }

    /** As {@link #startAsync}, at a given reading of {@code System.nanoTime()}. */
    public LiveSpan startAsyncAt(long nanos) {
        return startAsyncAt(nanos, startObserver);
    }

    /** As {@link #startAsyncAt}, for a span that began on another thread. This thread's stack is not its call site. */
    public LiveSpan startElsewhereAt(long nanos) {
        return startAsyncAt(nanos, null);
    }

    private LiveSpan startAsyncAt(long nanos, @Nullable StartObserver observer) {
        @Nullable Object[] thread = ThreadState.get();
        LiveSpan span = unstarted();
        span.place(thread, nanos);
        span.flags = (byte) (span.flags | SHARED);
        span.emitStart(thread, observer);
        return span;
    }

    @Override
    public void record(Duration duration) {
        long now = System.nanoTime();
        startAsyncAt(now - Math.max(0, TimeUnit.NANOSECONDS.convert(duration))).endAt(null, now);
    }

    public static void observeStarts(@Nullable StartObserver observer) {
        startObserver = observer;
    }

    @Override
    public String prefix() {
        return type.prefix();
    }

    public long startNanos() {
        return startNanos;
    }

    /** Leaves this much time out of the duration, as if the span had started later. Nothing may end it meanwhile. */
    public void postponeStart(long nanos) {
        startNanos += nanos;
    }

    /** Stops being this thread's current span. The span stays open, and any thread may end it. */
    public void leaveThread() {
        ThreadState.leave(ThreadState.get(), this);
        FLAGS.getAndBitwiseOr(this, (byte) SHARED);
    }

    /** Leaves the thread, and ends when the stage completes. If the stage is null, it ends now. */
    public void endWith(@Nullable CompletionStage<?> stage) {
        if (stage == null) {
            close();
            return;
        }
        leaveThread();
        stage.whenComplete((result, error) -> {
            Throwable cause = error instanceof CompletionException ? error.getCause() : null;
            endAt(cause != null ? cause : error, System.nanoTime());
        });
    }

    /** Ends the span at a given reading of {@code System.nanoTime()}, as failed if there is an error. */
    public void endAt(@Nullable Throwable error, long nanos) {
        end(ThreadState.get(), error, nanos);
    }

    @Override
    public void fail(Throwable error) {
        endAt(error, System.nanoTime());
    }

    @Override
    public void close() {
        endAt(null, System.nanoTime());
    }

    @Override
    protected void clearFlag(int bit) {
        if ((flags & SHARED) != 0) {
            FLAGS.getAndBitwiseAnd(this, (byte) ~bit);
        } else {
            super.clearFlag(bit);
        }
    }

    /** Returns a copy if this builder has already been started. */
    private LiveSpan unstarted() {
        if ((flags & STARTED) == 0) {
            return this;
        }
        LiveSpan copy = new LiveSpan(type);
        copy.copyFrom(this);
        return (flags & OWNS_LINK) != 0 && outer instanceof SpanLink link ? copy.link(link) : copy;
    }

    private LiveSpan enter(@Nullable Object[] thread) {
        place(thread, System.nanoTime());
        ThreadState.setTop(thread, this);
        return this;
    }

    private void place(@Nullable Object[] thread, long nanos) {
        SpanScope current = ThreadState.current(thread);
        nestIn(outer instanceof SpanLink link ? link.inside(current) : current);
        if (id == 0) {
            id = newId();
        }
        startNanos = nanos;
        flags = (byte) (flags | STARTED);
    }

    private void emitStart(@Nullable Object[] thread) {
        emitStart(thread, startObserver);
    }

    private void emitStart(@Nullable Object[] thread, @Nullable StartObserver observer) {
        if (EventStream.isWatched()) {
            startEpoch = EventStream.write(thread, type.start, Records.START, 0, this, startNanos, 0, this);
            markSent();
            if (observer != null) {
                observer.started(this, type.start.id());
            }
        }
        if (type.start.handlers().length > 0) {
            EmittedEvent event = event(type.start);
            event.putReserved("system_time", Clock.epochNanosAt(startNanos), true);
            event.putReserved("monotonic_time", startNanos, true);
            Dispatcher.dispatch(event, thread);
        }
    }

    private void end(@Nullable Object[] thread, @Nullable Throwable error, long nanos) {
        if (ThreadState.top(thread) == this) {
            ThreadState.setTop(thread, ThreadState.skipEnded(previous()));
        } else if ((flags & SHARED) == 0) {
            ThreadState.leave(thread, this);
        }
        if (!markEnded()) {
            return;
        }
        long duration = Math.max(0, nanos - startNanos);
        if (error != null || type.stop.handlers().length > 0) {
            endWithEvent(thread, error, nanos, duration);
        } else if (EventStream.isWatched()) {
            writeStop(thread, nanos, duration);
        }
    }

    private void writeStop(@Nullable Object[] thread, long nanos, long duration) {
        int whole = startEpoch == EventStream.epoch() ? 0 : Records.WHOLE;
        EventStream.write(thread, type.stop, Records.STOP, whole, this, nanos, duration, this);
    }

    private void endWithEvent(@Nullable Object[] thread, @Nullable Throwable error, long nanos, long duration) {
        try {
            EmittedEvent event = event(error == null ? type.stop : type.exception);
            if (error != null) {
                event.putError(error);
                EventStream.write(
                        thread, type.exception, Records.EXCEPTION, Records.WHOLE, this, nanos, duration, event);
            } else {
                writeStop(thread, nanos, duration);
            }
            event.putReserved("duration", duration, true);
            event.putReserved("monotonic_time", nanos, true);
            Dispatcher.dispatch(event, thread);
        } catch (VirtualMachineError exhausted) {
            // The span may be failing for lack of stack or memory, and the caller must get its own error, not ours.
            if (error == null) {
                throw exhausted;
            }
        }
    }

    private boolean markEnded() {
        int before = flags;
        if ((before & SHARED) != 0) {
            before = (byte) FLAGS.getAndBitwiseOr(this, (byte) ENDED);
        } else {
            flags = (byte) (before | ENDED);
        }
        return (before & ENDED) == 0;
    }

    private EmittedEvent event(EventHandle handle) {
        EmittedEvent event = new EmittedEvent(handle, this);
        event.copyFrom(this);
        return event;
    }
}
