package dev.telltale.internal.agent.hook;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What happens when a woven method is entered. */
public abstract class EntryHook implements BiFunction<@Nullable Object, @Nullable Object[], @Nullable Object> {
    /** Set before the hook is published to woven code. */
    private @Nullable FaultSwitch faults;

    /**
     * Returns what is to happen at the exit, or null for nothing.
     *
     * @param arguments null unless {@link #wantsArguments}
     */
    protected abstract @Nullable ExitHook enter(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) throws Exception;

    public boolean wantsArguments() {
        return true;
    }

    /** Whether a primitive result is worth boxing. A reference is always passed. */
    public boolean wantsResult() {
        return false;
    }

    /**
     * How many of its first arguments an instance method takes back from the array after {@link #enter}. They must be
     * references.
     */
    public int replacedArguments() {
        return 0;
    }

    /** The local variable of the last argument, if the method goes on with what {@link #enter} left last; else -1. */
    public int replacedLastArgumentSlot() {
        return -1;
    }

    /** Whether the method returns what a {@link ResultReplacingHook} gives. Its result must be a reference. */
    public boolean replacesResult() {
        return false;
    }

    /** One site that does the work of both, or null if they must wrap the method one after the other. */
    public @Nullable EntryHook merge(EntryHook other) {
        return null;
    }

    /** The prefix of its spans, or empty if it does not count as a traced method. */
    public String spanName() {
        return "";
    }

    /** Whether it was chosen only because a traced method calls it. */
    public boolean isFollowed() {
        return false;
    }

    /** Does ahead of the first call what cannot be done while a class is being loaded. */
    public void prepare() {}

    /** Makes this hook one of a group that is switched off at its first error. */
    public final void reportTo(FaultSwitch group) {
        faults = group;
    }

    @Override
    public final @Nullable Object apply(@Nullable Object self, @Nullable Object[] arguments) {
        @Nullable Object[] thread = ThreadHookState.thread();
        FaultSwitch group = faults;
        if (thread[ThreadHookState.BUSY] != null || (group != null && group.fault() != null)) {
            return null;
        }
        thread[ThreadHookState.BUSY] = thread;
        try {
            ExitHook exit = enter(thread, self, arguments);
            if (exit != null && replacesResult()) {
                return new ResultReplacement(exit, group);
            }
            return exit == null || group == null ? exit : group.guard(exit);
        } catch (Throwable thrown) {
            if (group == null) {
                ThreadHookState.report(thrown);
            } else {
                group.report(thrown);
            }
            return null;
        } finally {
            thread[ThreadHookState.BUSY] = null;
        }
    }
}
