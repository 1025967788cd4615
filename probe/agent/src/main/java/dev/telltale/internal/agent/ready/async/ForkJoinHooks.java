package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.hook.DirectHook;
import dev.telltale.internal.context.SpanScope;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Fork-join pools, and so parallel streams. The scheduler of virtual threads is such a pool too, and is left alone. */
final class ForkJoinHooks {
    private static final String POOL = "java.util.concurrent.ForkJoinPool";
    private static final String TASK = "java.util.concurrent.ForkJoinTask";
    private static final ReflectiveField PERIOD = new ReflectiveField("nextDelay");

    private final TaskHandoffs handoffs;

    ForkJoinHooks(TaskHandoffs handoffs) {
        this.handoffs = handoffs;
    }

    void addTo(HandoffRule rule) {
        Submit submit = new Submit();
        rule.add(TASK, new DirectHook(new Fork(), DirectHook.NO_ARGUMENT), "fork(");
        rule.add(TASK, new DirectHook(new Run(), DirectHook.NO_ARGUMENT), "doExec(");
        // On Java 17 every submission goes through the first method. Later versions use the second for nearly all.
        rule.add(POOL, new DirectHook(submit, 0), "externalSubmit(Ljava/util/concurrent/ForkJoinTask;)");
        rule.add(POOL, new DirectHook(submit, 1), "poolSubmit(ZLjava/util/concurrent/ForkJoinTask;)");
        rule.add(POOL, new DirectHook(new Schedule(), 0), "scheduleDelayedTask(");
        rule.add(
                POOL,
                new DirectHook(new Help(), DirectHook.NO_ARGUMENT),
                "helpJoin(",
                "helpQuiescePool(",
                "externalHelpQuiescePool(");
    }

    private static boolean schedulesVirtualThreads(ForkJoinPool pool) {
        return pool.getFactory().getClass().getName().startsWith("java.lang.VirtualThread");
    }

    private void submit(@Nullable SpanScope span, Object task, ForkJoinPool pool) throws IllegalAccessException {
        if (TaskHandoffs.isStage(task)) {
            handoffs.noteQueuedStage(task, pool);
        } else if (span != null && !schedulesVirtualThreads(pool)) {
            handoffs.linkQueued(span, task, pool, TaskHandoffs.ANY_POOL, 0);
        }
    }

    /** A forked task gets no {@code executor.wait}: the thread that forked it is working on the same job meanwhile. */
    private final class Fork extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                SpanScope span = TaskHandoffs.currentSpan();
                if (span != null && self != null) {
                    handoffs.link(span, self);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A task is given to a pool. */
    private final class Submit extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                SpanScope span = TaskHandoffs.currentSpan();
                if ((span != null || handoffs.links.mayHaveAny())
                        && self instanceof ForkJoinPool pool
                        && argument != null) {
                    submit(span, argument, pool);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** From Java 25 on, a fork-join pool also takes tasks with a delay. A periodic one is never followed. */
    private final class Schedule extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                SpanScope span = TaskHandoffs.currentSpan();
                if (span != null
                        && self instanceof ForkJoinPool pool
                        && !schedulesVirtualThreads(pool)
                        && argument instanceof ScheduledFuture<?> task
                        && PERIOD.existsOn(task)
                        && PERIOD.get(task) instanceof Long period
                        && period == 0) {
                    handoffs.linkQueued(span, task, pool, TaskHandoffs.ANY_POOL, task.getDelay(TimeUnit.NANOSECONDS));
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A task without a link stays in the thread's span, because {@code invoke} runs it in place. */
    private final class Run extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                if (handoffs.links.mayHaveAny() && self != null && !TaskHandoffs.isStage(self)) {
                    return handoffs.enter(handoffs.take(self, TaskHandoffs.ANY_POOL), self);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A thread that waits for a task runs others meanwhile, which may be anyone's. */
    private final class Help extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                return TaskHandoffs.hideCurrentSpan();
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }
}
