package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.hook.DirectHook;
import dev.telltale.internal.context.TaskScope;
import dev.telltale.internal.context.ThreadState;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Finds a linked task that takes its work from a queue or a socket: a consumer loop, an actor with a mailbox, an event loop.
 * That work may be any request's, so the task's link expires at once.
 */
final class ConsumerHooks {
    /** A consumer shows itself early, and a look at the stack costs some microseconds. */
    private static final int MAX_INSPECTIONS = 16;

    private static final List<String> CONCURRENT_QUEUES = List.of(
            "ArrayBlockingQueue",
            "ConcurrentLinkedDeque",
            "ConcurrentLinkedQueue",
            "DelayQueue",
            "LinkedBlockingDeque",
            "LinkedBlockingQueue",
            "LinkedTransferQueue",
            "PriorityBlockingQueue",
            "SynchronousQueue");

    private final TaskHandoffs handoffs;

    ConsumerHooks(TaskHandoffs handoffs) {
        this.handoffs = handoffs;
    }

    void addTo(HandoffRule rule) {
        DirectHook shared = new DirectHook(new TakeShared(), DirectHook.NO_ARGUMENT);
        DirectHook plain = new DirectHook(new TakePlain(), DirectHook.NO_ARGUMENT);
        for (String queue : CONCURRENT_QUEUES) {
            rule.add("java.util.concurrent." + queue, shared, "take(", "takeFirst(", "poll(", "pollFirst(", "drainTo(");
        }
        rule.add("java.net.ServerSocket", shared, "accept(");
        rule.add("sun.nio.ch.SelectorImpl", shared, "select(");
        rule.add("java.util.ArrayDeque", plain, "poll(");
        rule.add("java.util.LinkedList", plain, "poll(");
    }

    /** The linked task that this thread is in, unless it has been looked at often enough. */
    private static @Nullable TaskScope taskToInspect() {
        TaskScope task = TaskScope.around(ThreadState.top(ThreadState.get()));
        return task == null || task.id() == 0 || task.inspections() >= MAX_INSPECTIONS ? null : task;
    }

    private static void inspect(TaskScope task) {
        // Counting first also bounds re-entry, since the look at the stack can load classes and so use a queue.
        task.countInspection();
        if (CallerCheck.takesWork()) {
            task.expire();
        }
    }

    /** Most plain queues belong to one algorithm. One that holds tasks, or is used under a lock, is shared. */
    private static boolean isShared(Queue<?> queue, TaskScope scope) {
        Object task = scope.task();
        return queue.peek() instanceof Runnable || Thread.holdsLock(queue) || (task != null && Thread.holdsLock(task));
    }

    /** A concurrent queue or a socket is asked for what comes next. */
    private final class TakeShared extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                TaskScope task = handoffs.mayBeInTask() ? taskToInspect() : null;
                if (task != null) {
                    inspect(task);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A queue that is not thread-safe by itself is asked for its head. */
    private final class TakePlain extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                TaskScope task = handoffs.mayBeInTask() ? taskToInspect() : null;
                if (task != null && self instanceof Queue<?> queue) {
                    if (isShared(queue, task)) {
                        inspect(task);
                    } else {
                        task.countInspection();
                    }
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }
}
