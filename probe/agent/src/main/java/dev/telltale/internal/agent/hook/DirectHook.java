package dev.telltale.internal.agent.hook;

import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A hook for the JDK's busiest methods. It gets {@code this} and one argument, with no array, and the JIT can inline it.
 * It has no guard against re-entry, and may run on a carrier thread, so its usual path must take no lock and load no class.
 */
public final class DirectHook extends EntryHook {
    /** For a hook that needs no argument. */
    public static final int NO_ARGUMENT = -1;

    private final Action action;
    private final int argument;

    /** The body of a direct hook. Each has a class of its own, which makes its call site monomorphic. */
    public abstract static class Action implements BinaryOperator<@Nullable Object> {
        /**
         * Must catch its own errors.
         *
         * @return a {@link BiConsumer} that gets the method's result and error, or null
         */
        @Override
        public abstract @Nullable Object apply(@Nullable Object self, @Nullable Object argument);
    }

    /** @param argument the index of a parameter of a reference type, or {@link #NO_ARGUMENT} */
    public DirectHook(Action action, int argument) {
        this.action = action;
        this.argument = argument;
    }

    /** Runs the action with no object and no argument. */
    public void warmUp() {
        action.apply(null, null);
    }

    Action action() {
        return action;
    }

    int argument() {
        return argument;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        throw new IllegalStateException("Woven code calls the action, and not this");
    }
}
