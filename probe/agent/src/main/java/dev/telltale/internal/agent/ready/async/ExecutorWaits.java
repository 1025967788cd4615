package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.hook.ThreadHookState;
import dev.telltale.internal.sample.CallSites;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** Makes the span {@code executor.wait}, once a task has left its executor's queue. */
final class ExecutorWaits {
    /** An idle thread can take this long to wake up, so a shorter wait says nothing about the queue. */
    private static final long MIN_NANOS = 2_000_000;

    private final SpanHandle type = SpanHandle.declare("executor.wait", "telltale-agent");

    ExecutorWaits() {
        type.describe("The time that a task waited in an executor's queue")
                .describeMetadata("executor", "The name of the thread that ran the task, without its number");
    }

    /** Call it inside the task's scope. */
    void report(TaskLink link, long nowNanos) {
        long queued = link.queuedNanos;
        link.queuedNanos = TaskLink.NOT_QUEUED;
        if (queued != TaskLink.NOT_QUEUED && nowNanos - queued >= MIN_NANOS && type.enabled()) {
            emit(queued, nowNanos, link.site);
        }
    }

    /** {@code pool-1-thread-3} becomes {@code pool-1-thread}. */
    static String executorName(String threadName) {
        int end = threadName.length();
        while (end > 0 && "0123456789-_ #".indexOf(threadName.charAt(end - 1)) >= 0) {
            end--;
        }
        return end == 0 ? threadName : threadName.substring(0, end);
    }

    private void emit(long startNanos, long endNanos, CallSites.@Nullable Site site) {
        @Nullable Object[] thread = ThreadHookState.thread();
        if (thread[ThreadHookState.BUSY] != null) {
            return;
        }
        thread[ThreadHookState.BUSY] = thread;
        try {
            String executor = executorName(Thread.currentThread().getName());
            LiveSpan span = type.newSpan().with("executor", executor).startElsewhereAt(startNanos);
            CallSites.attach(span, site);
            span.endAt(null, endNanos);
        } finally {
            thread[ThreadHookState.BUSY] = null;
        }
    }
}
