package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.hook.DirectHook;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.TaskScope;
import dev.telltale.internal.context.ThreadState;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * {@code ThreadPoolExecutor}, its scheduled subclass, and Tomcat's copy of it. A worker's loop is already running at a late
 * attach and keeps its old code, so a task is entered in {@code beforeExecute} and left in {@code afterExecute}.
 */
final class ThreadPoolHooks {
    private static final String JDK = "java.util.concurrent.ThreadPoolExecutor";
    private static final String TOMCAT = "org.apache.tomcat.util.threads.ThreadPoolExecutor";

    private final TaskHandoffs handoffs;

    ThreadPoolHooks(TaskHandoffs handoffs) {
        this.handoffs = handoffs;
    }

    void addTo(HandoffRule rule) {
        DirectHook execute = new DirectHook(new Execute(), 0);
        DirectHook withdraw = new DirectHook(new Withdraw(), 0);
        DirectHook before = new DirectHook(new BeforeExecute(), 1);
        DirectHook after = new DirectHook(new AfterExecute(), DirectHook.NO_ARGUMENT);
        rule.add(JDK, execute, "execute(Ljava/lang/Runnable;)");
        // An older Tomcat extends the JDK's pool, and has no such method.
        rule.add(TOMCAT, execute, "executeInternal(Ljava/lang/Runnable;)");
        for (String pool : new String[] {JDK, TOMCAT}) {
            rule.add(pool, withdraw, "reject(Ljava/lang/Runnable;)", "remove(Ljava/lang/Runnable;)");
            // An override need not call the empty method that it replaces.
            rule.addWithSubclasses(pool, before, "beforeExecute(Ljava/lang/Thread;Ljava/lang/Runnable;)");
            rule.addWithSubclasses(pool, after, "afterExecute(Ljava/lang/Runnable;Ljava/lang/Throwable;)");
        }
        rule.add(
                "java.util.concurrent.ScheduledThreadPoolExecutor",
                new DirectHook(new Schedule(), 0),
                "delayedExecute(");
    }

    private void submit(@Nullable SpanScope span, Object task, Object executor) throws IllegalAccessException {
        if (TaskHandoffs.isStage(task)) {
            handoffs.noteQueuedStage(task, executor);
            return;
        }
        int pool = System.identityHashCode(executor);
        if (span != null && handoffs.linkQueued(span, task, executor, pool, 0)) {
            return;
        }
        // If this same object is also waiting for a span, its two runs cannot be told apart. A future runs only once.
        if (!(task instanceof FutureTask)
                && handoffs.links.mayHave(task, pool)
                && handoffs.links.peek(task, pool) != null) {
            handoffs.links.add(task, new TaskLink(task, pool, null, null, 0, 1));
        }
    }

    /** Leaves the task that this worker is in. Returns false, and stays, if that is the given one. */
    private static boolean leaveUnless(@Nullable Object task) {
        TaskScope running = TaskScope.outermost(ThreadState.get());
        if (running != null && task != null && running.task() == task) {
            return false;
        } else if (running != null) {
            running.exit();
        }
        return true;
    }

    /** A task is given to a pool. */
    private final class Execute extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                SpanScope span = TaskHandoffs.currentSpan();
                if ((span != null || handoffs.links.mayHaveAny()) && self != null && argument != null) {
                    submit(span, argument, self);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A task is given to a scheduled pool. A periodic one is never followed. */
    private final class Schedule extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                SpanScope span = TaskHandoffs.currentSpan();
                if (span != null
                        && self != null
                        && argument instanceof RunnableScheduledFuture<?> task
                        && !task.isPeriodic()) {
                    handoffs.linkQueued(
                            span, task, self, System.identityHashCode(self), task.getDelay(TimeUnit.NANOSECONDS));
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A task is rejected, or removed from the queue. */
    private final class Withdraw extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                if (handoffs.links.mayHaveAny() && argument != null) {
                    handoffs.take(argument, System.identityHashCode(self));
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** It runs twice for one task where an override calls the method that it replaces. */
    private final class BeforeExecute extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                boolean isNew = !handoffs.mayBeInTask() || leaveUnless(argument);
                if (isNew && handoffs.links.mayHaveAny() && argument != null) {
                    handoffs.enterAndHold(handoffs.take(argument, System.identityHashCode(self)), argument);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A task has ended. */
    private final class AfterExecute extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                if (handoffs.mayBeInTask()) {
                    leaveUnless(null);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }
}
