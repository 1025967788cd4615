package dev.telltale.internal.agent.start;

import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a task of the program inside a span. A timer can keep it long after {@code agent stop}, so it is outside the agent's
 * class loader, and reaches the agent only through a reference that is then cleared.
 */
public abstract class ScopedTask {
    private final Object task;
    private final long[] scope;
    private final AtomicReference<@Nullable Function<long[], @Nullable Runnable>> entrance;

    private ScopedTask(
            Object task, long[] scope, AtomicReference<@Nullable Function<long[], @Nullable Runnable>> entrance) {
        this.task = task;
        this.scope = scope;
        this.entrance = entrance;
    }

    /** Returns what leaves the span again, or null if there is nothing to undo. */
    final @Nullable Runnable enter() {
        Function<long[], @Nullable Runnable> agent = entrance.get();
        return agent == null ? null : agent.apply(scope);
    }

    static void leave(@Nullable Runnable exit) {
        if (exit != null) {
            exit.run();
        }
    }

    @Override
    public final String toString() {
        return task.toString();
    }

    /** For a task without a result. */
    public static final class OfRunnable extends ScopedTask implements Runnable {
        private final Runnable runnable;

        public OfRunnable(
                Runnable task, long[] scope, AtomicReference<@Nullable Function<long[], @Nullable Runnable>> entrance) {
            super(task, scope, entrance);
            this.runnable = task;
        }

        @Override
        public void run() {
            Runnable exit = enter();
            try {
                runnable.run();
            } finally {
                leave(exit);
            }
        }
    }

    /** For a task with a result. */
    public static final class OfCallable<V> extends ScopedTask implements Callable<V> {
        private final Callable<V> callable;

        public OfCallable(
                Callable<V> task,
                long[] scope,
                AtomicReference<@Nullable Function<long[], @Nullable Runnable>> entrance) {
            super(task, scope, entrance);
            this.callable = task;
        }

        @Override
        public V call() throws Exception {
            Runnable exit = enter();
            try {
                return callable.call();
            } finally {
                leave(exit);
            }
        }
    }
}
