package dev.telltale.internal.context;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The scope of a task that the agent has followed to another thread. The program did not ask for this link, so it does not
 * last for ever: it expires soon after the root span of its trace has ended. The task then goes on in no span.
 */
public final class TaskScope extends SpanLink implements BiConsumer<@Nullable Object, @Nullable Throwable> {
    /** Long enough for work that a request leaves behind, and short enough that a loop does not stay the request's. */
    private static final long GRACE_NANOS = 2_000_000_000L;

    private final @Nullable Object[] thread;
    private final int lateHandoffs;
    private @Nullable Object task;
    /** When the task began, or the root was last seen open. The sampler also writes it, and any recent value will do. */
    private long openAtNanos;

    private boolean expired;
    private int inspections;

    private TaskScope(@Nullable Object[] thread, SpanScope parent, @Nullable SpanScope root, int lateHandoffs) {
        super(parent, root);
        this.thread = thread;
        this.lateHandoffs = lateHandoffs;
    }

    /**
     * Makes the parent current on this thread, until {@link #exit}.
     *
     * @param root what {@link SpanScope#localRoot} gave when the task was handed over
     * @param lateHandoffs how often the work has been handed over since the root ended
     */
    public static TaskScope enter(
            SpanScope parent, @Nullable SpanScope root, int lateHandoffs, Object task, long nowNanos) {
        TaskScope scope = new TaskScope(ThreadState.get(), parent, root, lateHandoffs);
        scope.task = task;
        scope.openAtNanos = nowNanos;
        // This flag makes ThreadState check for expiry whenever the scope is used.
        scope.flags = UNSETTLED;
        ThreadRegistry.joinOnce(scope.thread);
        return scope.push();
    }

    /** Hides what the thread is in, until {@link #exit}. */
    public static TaskScope enterNoSpan(@Nullable Object[] thread) {
        return new TaskScope(thread, SpanLink.to(null), null, 0).push();
    }

    /** The task that a scope is part of. Null if there is none, or if another kind of link lies between them. */
    public static @Nullable TaskScope around(@Nullable SpanScope scope) {
        return scope != null && scope.nearestLink() instanceof TaskScope task ? task : null;
    }

    /** The first task that the thread has entered and not left. */
    public static @Nullable TaskScope outermost(@Nullable Object[] thread) {
        TaskScope found = null;
        for (SpanScope scope = ThreadState.top(thread); scope != null; scope = scope.outer) {
            if (scope instanceof TaskScope task) {
                found = task;
            }
        }
        return found;
    }

    /** Ends all task scopes of any thread. One with a span open inside it is taken off the thread when that span ends. */
    public static void release(@Nullable Object[] thread) {
        for (SpanScope scope = ThreadState.top(thread); scope != null; scope = scope.outer) {
            if (scope instanceof TaskScope task) {
                task.flags = ENDED;
            }
        }
        ThreadState.dropEnded(thread);
    }

    public @Nullable Object task() {
        return task;
    }

    public int lateHandoffs() {
        return lateHandoffs;
    }

    /** Counts the costly checks that the agent has made on this task, and returns the new count. */
    public int countInspection() {
        return ++inspections;
    }

    public int inspections() {
        return inspections;
    }

    /** Whatever the task starts from now on has no parent, even inside a span that is open. Call it on the task's thread. */
    public void expire() {
        expired = true;
        enterNoSpan(thread);
    }

    @Override
    public void exit() {
        ThreadState.leave(thread, this);
        root = null;
        task = null;
    }

    /** Exits. A woven method calls this when it returns or throws. */
    @Override
    public void accept(@Nullable Object result, @Nullable Throwable error) {
        try {
            exit();
        } catch (StackOverflowError full) {
            // The program must get its own result or error. The next use of the thread's scope drops this one.
            flags = ENDED;
        }
    }

    boolean hasExpired() {
        if (id == 0 || expired) {
            return expired;
        }
        long now = System.nanoTime();
        SpanScope known = root;
        if (known != null && !known.isEnded()) {
            openAtNanos = now;
        } else if (now - openAtNanos > GRACE_NANOS) {
            expired = true;
        }
        return expired;
    }

    private TaskScope push() {
        nestIn(ThreadState.top(thread));
        ThreadState.setTop(thread, this);
        return this;
    }
}
