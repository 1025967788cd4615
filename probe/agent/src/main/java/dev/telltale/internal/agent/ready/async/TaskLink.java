package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.sample.CallSites;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** Says which span has handed over a task that has not run yet. It does not keep the task alive. */
final class TaskLink extends WeakReference<Object> {
    /** The value of {@link #queuedNanos} for a task that is in no queue, or whose time there is unknown. */
    static final long NOT_QUEUED = Long.MIN_VALUE;

    /** The identity hash of the task. */
    final int hash;
    /** The identity hash of the thread pool that has the task; 0 for a task that is linked wherever it runs. */
    final int pool;
    /** Null if several spans have handed over this same object, so that no run can be given to one of them. */
    final @Nullable SpanScope parent;

    final @Nullable SpanScope root;
    final int lateHandoffs;
    /** How many runs of this object are waiting. */
    final int runs;

    // The rest is set before the task is handed over, which makes it visible to the thread that runs it.

    /** When the task could have begun. For a task with a delay, that is when the delay ends. */
    long queuedNanos = NOT_QUEUED;

    boolean delayed;
    CallSites.@Nullable Site site;

    /** How many sweeps the link has outlived its root by. Only the sweep uses it. */
    int lateSweeps;

    TaskLink(Object task, int pool, @Nullable SpanScope parent, @Nullable SpanScope root, int lateHandoffs, int runs) {
        super(task);
        this.hash = System.identityHashCode(task);
        this.pool = pool;
        this.parent = parent;
        this.root = root;
        this.lateHandoffs = lateHandoffs;
        this.runs = runs;
    }

    boolean isFor(Object task, int taskHash, int taskPool) {
        return hash == taskHash && pool == taskPool && refersTo(task);
    }

    boolean hasOutlivedRoot() {
        return root == null || root.isEnded();
    }

    /** The link for this and a later handover of the same object. */
    TaskLink plus(Object task, TaskLink later) {
        boolean same = parent != null && later.parent != null && parent.id() == later.parent.id();
        return new TaskLink(task, pool, same ? parent : null, later.root, lateHandoffs, runs + 1);
    }

    /** What is left when one of several runs has begun. */
    TaskLink minusOne(Object task) {
        return new TaskLink(task, pool, parent, root, lateHandoffs, runs - 1);
    }
}
