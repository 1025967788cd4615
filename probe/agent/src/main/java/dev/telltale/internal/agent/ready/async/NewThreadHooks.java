package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.hook.DirectHook;
import dev.telltale.internal.context.SpanScope;
import org.jspecify.annotations.Nullable;

/**
 * New platform and virtual threads, and so executors that start a thread for each task. A platform thread that a pool or
 * another library starts is not followed: it will serve many requests.
 */
final class NewThreadHooks {
    private static final String PLATFORM = "java.lang.Thread";
    private static final String VIRTUAL = "java.lang.VirtualThread";

    private final TaskHandoffs handoffs;

    NewThreadHooks(TaskHandoffs handoffs) {
        this.handoffs = handoffs;
    }

    void addTo(HandoffRule rule) {
        DirectHook start = new DirectHook(new Start(), DirectHook.NO_ARGUMENT);
        DirectHook runVirtual = new DirectHook(new RunVirtual(), DirectHook.NO_ARGUMENT);
        rule.add(PLATFORM, start, "start(");
        rule.add(VIRTUAL, start, "start(Ljdk/internal/vm/ThreadContainer;)");
        rule.addWithApplicationSubclasses(PLATFORM, new DirectHook(new RunPlatform(), DirectHook.NO_ARGUMENT), "run()");
        // Java 21 has this method in both classes. A virtual thread is surely mounted by the time it is called.
        rule.add(PLATFORM, runVirtual, "runWith(");
        rule.add(VIRTUAL, runVirtual, "runWith(");
    }

    private static boolean isVirtual(Object thread) {
        return thread.getClass().getName().equals(VIRTUAL);
    }

    /** A virtual thread is too cheap for a look at the stack. If it turns out to be a worker, {@link ConsumerHooks} finds that. */
    private final class Start extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                SpanScope span = TaskHandoffs.currentSpan();
                if (span != null && self != null && (isVirtual(self) || CallerCheck.startsThreadForOneTask())) {
                    handoffs.link(span, self);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** It leaves no object in the thread's first frame, which may outlive the agent. */
    private final class RunPlatform extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                if (handoffs.links.mayHaveAny() && self == Thread.currentThread()) {
                    handoffs.enterAndHold(handoffs.take(self, TaskHandoffs.ANY_POOL), self);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A virtual thread begins its task. */
    private final class RunVirtual extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                if (handoffs.links.mayHaveAny() && self == Thread.currentThread() && isVirtual(self)) {
                    return handoffs.enter(handoffs.take(self, TaskHandoffs.ANY_POOL), self);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }
}
