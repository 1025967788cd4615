package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.TaskScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.sample.CallSites;
import java.util.Map;
import java.util.concurrent.CompletableFuture.AsynchronousCompletionTask;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/** The two ends of a handoff, whatever carries the task: linking it to a span, and entering that span when it runs. */
final class TaskHandoffs {
    /** The pool of a task that is linked wherever it runs. */
    static final int ANY_POOL = 0;

    /** After its root has ended, work is handed on at most this often, so that a chain of tasks does not stay one trace. */
    private static final int MAX_LATE_HANDOFFS = 2;

    private static final int THREAD_MARKS = 4_096;

    final TaskLinkTable links = new TaskLinkTable();
    final FaultSwitch faults;

    private final LibraryTasks libraryTasks = new LibraryTasks();
    private final ExecutorWaits waits = new ExecutorWaits();
    /** By a hash of the thread's id: whether a thread may ever have run a linked task. It is cheaper than a thread local. */
    private final boolean[] threadMarks = new boolean[THREAD_MARKS];
    /** The threads whose scope no stack frame will exit, with their state. Stopping must take it off them. */
    private final Map<Thread, @Nullable Object[]> heldThreads = new ConcurrentHashMap<>();

    private volatile boolean stopped;

    TaskHandoffs(FaultSwitch faults) {
        this.faults = faults;
    }

    /** The span that this thread is in, or null. */
    static @Nullable SpanScope currentSpan() {
        SpanScope scope = ThreadState.current(ThreadState.get());
        return scope == null || scope.id() == 0 ? null : scope;
    }

    /** False if this thread is surely in no linked task. */
    boolean mayBeInTask() {
        return threadMarks[threadMark()];
    }

    /** A link from the task to the span, which the caller adds to the table. Null if the task is not to be followed. */
    @Nullable
    TaskLink newLink(SpanScope parent, Object task, int pool) throws IllegalAccessException {
        Object inner = libraryTasks.unwrap(task);
        if (stopped
                || LibraryTasks.isCall(parent.prefix())
                || LibraryTasks.isLeftOut(inner)
                || ThreadHookState.thread()[ThreadHookState.BUSY] != null) {
            return null;
        }
        SpanScope root = parent.localRoot();
        TaskScope running = TaskScope.around(parent);
        int lateHandoffs = 0;
        if (running != null && (root == null || root.isEnded())) {
            lateHandoffs = running.lateHandoffs() + 1;
            if (lateHandoffs > MAX_LATE_HANDOFFS || resubmits(running, inner)) {
                return null;
            }
        }
        return new TaskLink(task, pool, parent, root, lateHandoffs, 1);
    }

    /** Links a task that waits in no queue. */
    void link(SpanScope parent, Object task) throws IllegalAccessException {
        TaskLink link = newLink(parent, task, ANY_POOL);
        if (link != null) {
            links.add(task, link);
        }
    }

    /** Links a task that is about to be put into an executor's queue. Returns whether it is followed. */
    boolean linkQueued(SpanScope parent, Object task, Object executor, int pool, long delayNanos)
            throws IllegalAccessException {
        TaskLink link = LibraryTasks.isLeftOut(executor) ? null : newLink(parent, task, pool);
        if (link == null) {
            return false;
        }
        long now = System.nanoTime();
        link.delayed = delayNanos > 0;
        link.queuedNanos = now + Math.max(0, delayNanos);
        link.site = callSite(task, executor, now);
        links.add(task, link);
        return true;
    }

    /** A stage of a {@code CompletableFuture} was linked when it was made. Whoever queues it later is not its parent. */
    void noteQueuedStage(Object stage, Object executor) {
        TaskLink link = links.mayHave(stage, ANY_POOL) ? links.peek(stage, ANY_POOL) : null;
        if (link != null) {
            link.queuedNanos = System.nanoTime();
            if (link.site == null && link.parent == currentSpan()) {
                link.site = callSite(stage, executor, link.queuedNanos);
            }
        }
    }

    /** Whether the class of the task is one of the stages of {@code CompletableFuture}. */
    static boolean isStage(Object task) {
        // Testing for an interface is slow when it fails, so the test for a class comes first.
        return task instanceof ForkJoinTask
                && task instanceof AsynchronousCompletionTask
                && task.getClass().getClassLoader() == null;
    }

    /** Uses up the task's link, if it has one. */
    @Nullable
    TaskLink take(Object task, int pool) {
        return links.mayHave(task, pool) ? links.take(task, pool) : null;
    }

    /** Enters the span of the link, and reports the time in the queue. The caller exits the result. Null for no span. */
    @Nullable
    TaskScope enter(@Nullable TaskLink link, Object task) {
        // A delayed task that begins after its request is a timeout, a retry or a flush, which often serves others.
        if (link == null || link.parent == null || stopped || (link.delayed && link.hasOutlivedRoot())) {
            return null;
        }
        int mark = threadMark();
        if (!threadMarks[mark]) {
            threadMarks[mark] = true;
        }
        long now = System.nanoTime();
        TaskScope scope = TaskScope.enter(link.parent, link.root, link.lateHandoffs, task, now);
        try {
            waits.report(link, now);
        } catch (RuntimeException | Error thrown) {
            scope.exit();
            throw thrown;
        }
        return scope;
    }

    /** As {@link #enter}, where the woven method returns before the task ends. */
    void enterAndHold(@Nullable TaskLink link, Object task) {
        if (link == null) {
            return;
        }
        Thread thread = Thread.currentThread();
        if (!heldThreads.containsKey(thread)) {
            heldThreads.put(thread, ThreadState.get());
        }
        TaskScope scope = enter(link, task);
        if (scope != null && stopped) {
            scope.exit();
        }
    }

    /** Hides the thread's span from work that may be another's. The caller exits the result. */
    static @Nullable TaskScope hideCurrentSpan() {
        return currentSpan() == null ? null : TaskScope.enterNoSpan(ThreadState.get());
    }

    /** Loads and links what the hooks use, so that this does not happen on a carrier thread or inside a class loader. */
    void warmUp() {
        Object task = new Object();
        links.add(task, new TaskLink(task, ANY_POOL, null, null, 0, 1));
        enter(take(task, ANY_POOL), task);
        isStage(task);
        LibraryTasks.isLeftOut(task);
        TaskScope.enterNoSpan(ThreadState.get()).exit();
        CallerCheck.takesWork();
        CallerCheck.startsThreadForOneTask();
    }

    void sweep() {
        links.sweep();
        heldThreads.keySet().removeIf(thread -> !thread.isAlive());
    }

    void stop() {
        stopped = true;
        links.clear();
        heldThreads.values().forEach(TaskScope::release);
        heldThreads.clear();
    }

    private boolean resubmits(TaskScope running, Object inner) throws IllegalAccessException {
        Object task = running.task();
        // The JDK's own classes of tasks say nothing about what they run.
        return task != null
                && inner.getClass().getClassLoader() != null
                && !(inner instanceof ForkJoinTask)
                && libraryTasks.unwrap(task).getClass() == inner.getClass();
    }

    /** Executors share a few shapes, so that a program which makes one for each request cannot use up all call sites. */
    private static CallSites.@Nullable Site callSite(Object task, Object executor, long nowNanos) {
        int shape = System.identityHashCode(task.getClass()) + (System.identityHashCode(executor) & 7);
        return CallSites.takeAhead(shape, nowNanos);
    }

    private static int threadMark() {
        return (int) Thread.currentThread().getId() & (THREAD_MARKS - 1);
    }
}
