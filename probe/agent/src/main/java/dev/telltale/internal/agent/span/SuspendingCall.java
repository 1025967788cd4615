package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.agent.start.WeakListener;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call of a Kotlin suspend function. The JVM method returns at every suspension and is entered again to go on, but
 * the call has one span, which ends when the caller's continuation gets the result.
 */
final class SuspendingCall implements ExitHook, CoroutineParent, Function<@Nullable Object, @Nullable Object> {
    /** Keeps each suspended call for as long as its coroutine keeps its continuation, and the agent is loaded. */
    private static final WeakTable<SuspendingCall> SUSPENDED = new WeakTable<>();

    private final CompletableFuture<@Nullable Object> outcome = new CompletableFuture<>();
    private final WeakReference<Object> observer;
    /** Until the JVM method first returns. After that the coroutine must not be reachable from here. */
    private @Nullable Object unsuspendedObserver;

    private @Nullable OpenCall call;
    private SpanLink link = SpanLink.to(null);
    private @Nullable CoroutineLease lease;

    /** Made before the span starts, so that a failure here leaves no span open. */
    SuspendingCall(Object callersContinuation) throws ReflectiveOperationException {
        Object continuation = Continuations.observe(callersContinuation, new WeakListener(this));
        this.unsuspendedObserver = continuation;
        this.observer = new WeakReference<>(continuation);
    }

    /** Returns the continuation that the function must use in place of its caller's. */
    Object start(@Nullable Object[] thread, OpenCall started) {
        call = started;
        link = SpanLink.to(started.scope());
        lease = CoroutineRun.lease(thread, root());
        return Objects.requireNonNull(unsuspendedObserver);
    }

    /** Makes the call that a continuation belongs to current again, until the returned hook runs. */
    static @Nullable ExitHook resume(@Nullable Object[] thread, Object continuation)
            throws ReflectiveOperationException {
        return Continuations.nearestListener(continuation) instanceof SuspendingCall suspended
                ? suspended.enter(thread)
                : null;
    }

    @Override
    public @Nullable SpanScope root() {
        return link.localRoot();
    }

    @Override
    public @Nullable CoroutineLease lease() {
        return lease;
    }

    @Override
    public ExitHook enter(@Nullable Object[] thread) {
        if (lease != null && !lease.allowsOpenCall()) {
            return NONE.enter(thread);
        }
        ExitHook exit = enter(thread, link, call);
        @Nullable Object[] state = ThreadState.get();
        if (call instanceof FilteredCall filtered && ThreadState.top(state) instanceof SpanLink entered) {
            ThreadState.setTop(state, new ResumedScope(entered, filtered));
        }
        return exit;
    }

    /** The first return of the JVM method. */
    @Override
    public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) throws Exception {
        Object continuation = unsuspendedObserver;
        unsuspendedObserver = null;
        if (call != null && continuation != null && Continuations.isSuspended(result)) {
            SUSPENDED.put(continuation, this);
            call.exitAndEndWith(thread, outcome);
        } else if (call != null) {
            call.exit(thread, result, error);
        }
    }

    /** Sees the {@code kotlin.Result} of a call that was suspended. Nothing may be thrown: it would replace that result. */
    @Override
    public @Nullable Object apply(@Nullable Object result) {
        try {
            Throwable failure = Continuations.failure(result);
            if (failure == null) {
                outcome.complete(result);
            } else {
                outcome.completeExceptionally(failure);
            }
            returnToCaller();
        } catch (Throwable thrown) {
            ThreadHookState.report(thrown);
        }
        return result;
    }

    private void returnToCaller() throws Exception {
        Object continuation = observer.get();
        if (continuation == null) {
            return;
        }
        SUSPENDED.remove(continuation);
        @Nullable Object[] thread = ThreadHookState.thread();
        CoroutineRun run = CoroutineRun.current(thread);
        Object caller = run == null ? null : Continuations.caller(continuation);
        if (run != null && caller != null) {
            run.callEnded(thread, this, caller);
        }
    }

    /** Stands for a filtered call on the thread that resumed it, and has it sent once anything lies inside it. */
    private static final class ResumedScope extends SpanScope {
        private final FilteredCall call;

        ResumedScope(SpanLink link, FilteredCall call) {
            this.call = call;
            nestIn(link);
            id = link.id();
            flags = UNSETTLED;
        }

        @Override
        public long parentId() {
            return call.parentId();
        }

        @Override
        public void settle() {
            flags = (byte) (flags & ~UNSETTLED);
            call.sendAfterResume();
        }
    }
}
