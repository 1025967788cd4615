package dev.telltale.internal.agent.ready.async;

import dev.telltale.internal.agent.hook.DirectHook;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.TaskScope;
import java.lang.reflect.Field;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A stage of a {@code CompletableFuture} runs in the span that made it, on any executor. It never runs in the span of the
 * thread that completes the future before it, because many requests may share that future.
 */
final class CompletableFutureHooks {
    private static final String NESTED = "java.util.concurrent.CompletableFuture$";

    /** The dependent stages that run a function of the program's. */
    private static final List<String> STAGES = List.of(
            "UniApply",
            "UniAccept",
            "UniRun",
            "UniWhenComplete",
            "UniHandle",
            "UniExceptionally",
            "UniComposeExceptionally",
            "UniCompose",
            "BiApply",
            "BiAccept",
            "BiRun",
            "OrApply",
            "OrAccept",
            "OrRun");

    private final TaskHandoffs handoffs;
    /** A stage clears this field when it has run. Before that it may be tried several times. */
    private final Field dependent = JdkFields.find(NESTED + "UniCompletion", "dep");

    CompletableFutureHooks(TaskHandoffs handoffs) {
        this.handoffs = handoffs;
    }

    void addTo(HandoffRule rule) {
        DirectHook create = new DirectHook(new Create(), DirectHook.NO_ARGUMENT);
        DirectHook run = new DirectHook(new Run(), DirectHook.NO_ARGUMENT);
        DirectHook fire = new DirectHook(new TryFire(), DirectHook.NO_ARGUMENT);
        for (String first : List.of("AsyncSupply", "AsyncRun")) {
            rule.add(NESTED + first, create, "<init>(");
            rule.add(NESTED + first, run, "run(");
        }
        for (String stage : STAGES) {
            rule.add(NESTED + stage, create, "<init>(");
            rule.add(NESTED + stage, fire, "tryFire(");
        }
    }

    private @Nullable TaskScope enterOrHide(@Nullable TaskLink link, Object stage) {
        TaskScope scope = handoffs.enter(link, stage);
        return scope != null ? scope : TaskHandoffs.hideCurrentSpan();
    }

    /** Ends one try of a linked stage. */
    private final class Attempt implements BiConsumer<@Nullable Object, @Nullable Throwable> {
        private final Object stage;
        private final @Nullable TaskScope scope;

        Attempt(Object stage, @Nullable TaskScope scope) {
            this.stage = stage;
            this.scope = scope;
        }

        @Override
        public void accept(@Nullable Object result, @Nullable Throwable error) {
            try {
                if (scope != null) {
                    scope.accept(result, error);
                }
                if (dependent.get(stage) == null) {
                    handoffs.links.take(stage, TaskHandoffs.ANY_POOL);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
        }
    }

    /** A stage is made. */
    private final class Create extends DirectHook.Action {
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

    /** The function of {@code supplyAsync} or {@code runAsync} is about to run. */
    private final class Run extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                if (self != null) {
                    return enterOrHide(
                            handoffs.links.mayHaveAny() ? handoffs.take(self, TaskHandoffs.ANY_POOL) : null, self);
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }

    /** A dependent stage runs now, or finds that it is too early, or puts itself into its executor's queue. */
    private final class TryFire extends DirectHook.Action {
        @Override
        public @Nullable Object apply(@Nullable Object self, @Nullable Object argument) {
            try {
                if (self != null) {
                    boolean mayBeLinked =
                            handoffs.links.mayHaveAny() && handoffs.links.mayHave(self, TaskHandoffs.ANY_POOL);
                    TaskLink link = mayBeLinked ? handoffs.links.peek(self, TaskHandoffs.ANY_POOL) : null;
                    return link == null ? TaskHandoffs.hideCurrentSpan() : new Attempt(self, enterOrHide(link, self));
                }
            } catch (Throwable thrown) {
                handoffs.faults.report(thrown);
            }
            return null;
        }
    }
}
