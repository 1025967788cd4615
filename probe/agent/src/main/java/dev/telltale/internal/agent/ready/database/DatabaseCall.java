package dev.telltale.internal.agent.ready.database;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.sample.CallSites;
import dev.telltale.internal.span.LiveSpan;
import org.jspecify.annotations.Nullable;

/**
 * A blocking call into a database client. Pools, wrappers and drivers are all woven, so only a thread's outermost call
 * counts: an entry hook returns at once while {@link #active} is not null. The span is current while the call runs.
 */
public class DatabaseCall implements ExitHook {
    private static final ThreadSlot<DatabaseCall> ACTIVE = new ThreadSlot<>();

    /** The call that the thread is in, or null. */
    public static @Nullable DatabaseCall active(@Nullable Object[] thread) {
        return ACTIVE.get(thread);
    }

    /**
     * Starts the span of a query or command, and notes which line of the application made it.
     *
     * @param shapeHash equal for calls that differ only in their values
     */
    public static LiveSpan start(LiveSpan unstarted, int shapeHash) {
        LiveSpan span = unstarted.start();
        CallSites.capture(span, shapeHash);
        return span;
    }

    /** A call that ends its span when it returns or throws. */
    public static DatabaseCall ending(LiveSpan span) {
        return new DatabaseCall() {
            @Override
            protected void finish(@Nullable Object result, @Nullable Throwable error) {
                span.endAt(error, System.nanoTime());
            }
        };
    }

    /** Makes this the thread's active call. An entry hook does this last, and returns the result. */
    public final ExitHook begin(@Nullable Object[] thread) {
        ACTIVE.set(thread, this);
        return this;
    }

    @Override
    public final void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error)
            throws ReflectiveOperationException {
        ACTIVE.set(thread, null);
        finish(result, error);
    }

    /** Runs when the call has returned or thrown. A call that does nothing here only hides the calls inside it. */
    protected void finish(@Nullable Object result, @Nullable Throwable error) throws ReflectiveOperationException {}
}
