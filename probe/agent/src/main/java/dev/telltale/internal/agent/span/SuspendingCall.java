package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call of a Kotlin suspend function. The JVM method returns at every suspension and is entered again to go on, but
 * the call has one span, which ends when the caller's continuation gets the result.
 */
final class SuspendingCall implements ExitHook, Function<@Nullable Object, @Nullable Object> {
    private final CompletableFuture<@Nullable Object> outcome = new CompletableFuture<>();
    private final Object continuation;
    private @Nullable OpenCall call;
    private @Nullable SpanLink link;

    /** Made before the span starts, so that a failure here leaves no span open. */
    SuspendingCall(Object callersContinuation) throws ReflectiveOperationException {
        this.continuation = Continuations.observe(callersContinuation, this);
    }

    /** Returns the continuation that the function must use in place of its caller's. */
    Object start(OpenCall started) {
        call = started;
        link = SpanLink.to(started.scope());
        return continuation;
    }

    /** Makes the call that a continuation belongs to current again, until the returned hook runs. */
    static @Nullable ExitHook resume(@Nullable Object[] thread, Object continuation)
            throws ReflectiveOperationException {
        if (!(Continuations.nearestListener(continuation) instanceof SuspendingCall suspended)
                || suspended.call == null
                || suspended.link == null) {
            return null;
        }
        Object caller = thread[ThreadHookState.CALLER];
        SpanLink entered = suspended.link.enter();
        if (suspended.call instanceof FilteredCall filtered) {
            ThreadState.setTop(ThreadState.get(), new ResumedScope(entered, filtered));
        }
        thread[ThreadHookState.CALLER] = suspended.call;
        return (sameThread, result, error) -> {
            sameThread[ThreadHookState.CALLER] = caller;
            entered.exit();
        };
    }

    /** The first return of the JVM method. */
    @Override
    public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) throws Exception {
        if (call != null && Continuations.isSuspended(result)) {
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
        } catch (Throwable thrown) {
            ThreadHookState.report(thrown);
        }
        return result;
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
