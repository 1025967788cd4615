package dev.telltale.internal.traced;

import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.woven.KotlinContinuations;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One run of a traced suspend function's method. Kotlin calls the method once to start the function, and again after each
 * suspension, perhaps on another thread. Only the first step starts a span. Every step makes that span current.
 */
final class SuspendStep {
    private final KotlinContinuations continuations;
    private final @Nullable Object[] thread = ThreadState.get();
    private final @Nullable SpanScope scopeBefore = ThreadState.top(thread);

    /** The call that this step starts, in the form that {@link Tracing} uses. Null if this step resumes a call. */
    private final @Nullable Object newCall;

    private @Nullable SuspendCall running;

    private SuspendStep(KotlinContinuations continuations, @Nullable Object newCall) {
        this.continuations = continuations;
        this.newCall = newCall;
    }

    /** Returns null if there is nothing to trace. */
    static @Nullable SuspendStep open(SuspendSite site, Object continuation, boolean resumed) throws Throwable {
        SuspendCall nearest = site.continuations().nearestListener(continuation, SuspendCall.class);
        if (resumed) {
            if (nearest == null) {
                return null;
            }
            SuspendStep step = new SuspendStep(site.continuations(), null);
            step.enter(nearest);
            return step;
        }
        Object call = site.traced().newCall();
        if (call == null) {
            return null;
        }
        SuspendStep step = new SuspendStep(site.continuations(), call);
        if (nearest != null && !Thread.currentThread().equals(nearest.runningOn)) {
            // The traced caller is suspended, so only the continuation knows of its span.
            ThreadState.setTop(step.thread, nearest.scope);
        }
        return step;
    }

    void put(String key, @Nullable Object value) {
        Tracing.put(newCall, key, value);
    }

    /** Returns the continuation that the function's body must use. */
    Object start(Object continuation, boolean recordsResult) throws Throwable {
        if (newCall == null) {
            return continuation;
        }
        Object call = Tracing.start(newCall);
        SuspendCall started = new SuspendCall(continuations, call, ThreadState.top(thread), recordsResult);
        // Another thread may end the span before this step returns, so it is shared from the start.
        Tracing.leaveThread(call);
        enter(started);
        return continuations.withListener(continuation, started);
    }

    /** A call that has suspended is ended by its listener, and not here. */
    void returned(@Nullable Object result) {
        SuspendCall call = exit();
        if (newCall != null && result != continuations.suspendedMarker()) {
            call.returned(result);
        }
    }

    void threw(Throwable error) {
        SuspendCall call = exit();
        if (newCall != null) {
            call.threw(error);
        }
    }

    private void enter(SuspendCall call) {
        running = call;
        call.runningOn = Thread.currentThread();
        ThreadState.setTop(thread, call.scope);
    }

    private SuspendCall exit() {
        SuspendCall call = Objects.requireNonNull(running);
        ThreadState.setTop(thread, scopeBefore);
        if (Thread.currentThread().equals(call.runningOn)) {
            call.runningOn = null;
        }
        return call;
    }
}
