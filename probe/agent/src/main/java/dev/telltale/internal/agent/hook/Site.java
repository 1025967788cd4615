package dev.telltale.internal.agent.hook;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What happens when a woven method is entered. */
public abstract class Site implements BiFunction<@Nullable Object, @Nullable Object[], @Nullable Object> {
    /**
     * Returns what is to happen at the exit, or null for nothing.
     *
     * @param arguments null unless {@link #wantsArguments}
     */
    protected abstract @Nullable Exit enter(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) throws Exception;

    public boolean wantsArguments() {
        return true;
    }

    /** Whether a primitive result is worth boxing. A reference is always passed. */
    public boolean wantsResult() {
        return false;
    }

    /** Whether an instance method goes on with what {@link #enter} left first in the array. */
    public boolean replacesFirstArgument() {
        return false;
    }

    /** One site that does the work of both, or null if they must wrap the method one after the other. */
    public @Nullable Site merge(Site other) {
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

    @Override
    public final @Nullable Object apply(@Nullable Object self, @Nullable Object[] arguments) {
        @Nullable Object[] thread = Guard.thread();
        if (thread[Guard.BUSY] != null) {
            return null;
        }
        thread[Guard.BUSY] = thread;
        try {
            return enter(thread, self, arguments);
        } catch (Throwable thrown) {
            Guard.report(thrown);
            return null;
        } finally {
            thread[Guard.BUSY] = null;
        }
    }
}
