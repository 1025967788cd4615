package dev.telltale.internal.agent.ready.integration;

import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A span that stays its thread's current one after the hook that started it, until a later hook ends it. That hook never
 * comes if the integration is switched off first. So any thread may end the span, which also takes it off its own thread,
 * where it would keep the agent's class loader alive.
 */
public final class ThreadBoundSpan {
    private final LiveSpan span;
    private final Thread thread = Thread.currentThread();
    private final @Nullable Object[] state = ThreadState.get();
    private final AtomicBoolean ended = new AtomicBoolean();

    /** Starts the span on this thread. */
    public ThreadBoundSpan(LiveSpan unstarted) {
        span = unstarted.start();
    }

    public LiveSpan span() {
        return span;
    }

    public Thread thread() {
        return thread;
    }

    /** False once a span or task around it has ended, which takes it off the thread. From another thread, it may lag. */
    public boolean isOnItsThread() {
        SpanScope scope = ThreadState.top(state);
        while (scope != null && scope != span) {
            scope = scope.outer();
        }
        return scope != null;
    }

    public void end(@Nullable Throwable error) {
        endAt(error, System.nanoTime(), Map.of());
    }

    /** Only the first call counts. */
    public void endAt(@Nullable Throwable error, long nanos, Map<String, String> metadata) {
        if (ended.compareAndSet(false, true)) {
            metadata.forEach(span::with);
            span.endAt(error, nanos);
            ThreadState.dropEnded(state);
        }
    }

    /** Ends a span whose real end will not be seen. */
    public void abandon(String reason, long nanos) {
        endAt(null, nanos, Map.of("incomplete", reason));
    }
}
