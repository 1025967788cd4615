package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import org.jspecify.annotations.Nullable;

/** One stretch of a coroutine on one thread, from its start or resumption until it suspends or ends. */
final class CoroutineRun implements ExitHook {
    private static final ThreadSlot<CoroutineRun> CURRENT = new ThreadSlot<>();

    private final CoroutineTracker tracker;
    private final @Nullable CoroutineRun outer;
    private CoroutineParent parent;
    private ExitHook leave;
    private boolean inOwnChannel;

    CoroutineRun(@Nullable Object[] thread, CoroutineTracker tracker, CoroutineParent parent) {
        this.tracker = tracker;
        this.outer = CURRENT.get(thread);
        this.parent = parent;
        this.leave = parent.enter(thread);
        CURRENT.set(thread, this);
    }

    static @Nullable CoroutineRun current(@Nullable Object[] thread) {
        return CURRENT.get(thread);
    }

    /** The lease of the coroutine that the thread runs, if that belongs to the trace with this root. */
    static @Nullable CoroutineLease lease(@Nullable Object[] thread, @Nullable SpanScope root) {
        CoroutineRun run = CURRENT.get(thread);
        CoroutineLease lease = run == null ? null : run.parent.lease();
        return lease != null && lease.isOfTrace(root) ? lease : null;
    }

    /** Kotlin goes on with the caller of a function that has ended, in the same run. */
    void callEnded(@Nullable Object[] thread, CoroutineParent call, Object callersContinuation) throws Exception {
        if (parent.equals(call)) {
            CoroutineParent next = tracker.parentOf(callersContinuation);
            leave.exit(thread, null, null);
            parent = next == null ? CoroutineParent.NONE : next;
            leave = parent.enter(thread);
        }
    }

    /** Until the returned hook runs, the coroutine reads from a producer of its own, as in {@code flowOn}. */
    ExitHook readOwnChannel() {
        inOwnChannel = true;
        return (thread, result, error) -> inOwnChannel = false;
    }

    /** The coroutine asks a channel or a shared flow for a message. */
    void receive() {
        CoroutineLease lease = parent.lease();
        SpanScope top = lease == null || inOwnChannel ? null : ThreadState.top(ThreadState.get());
        if (lease != null && top != null && lease.isOfTrace(top.localRoot()) && lease.endAsConsumer()) {
            // A message may be waiting, so this cannot be left to the next run. The end of this run undoes it.
            SpanLink.to(null).enter();
        }
    }

    @Override
    public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error) throws Exception {
        CURRENT.set(thread, outer);
        leave.exit(thread, result, error);
    }
}
