package dev.telltale.internal.agent.span;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import org.jspecify.annotations.Nullable;

/**
 * The static method that holds the body of an open Kotlin suspend function. A suspended call goes on there, and not in the
 * function itself. It makes no span: it only keeps the rest of the call inside the call's span.
 */
public final class ResumeSite extends EntryHook {
    /** What Kotlin adds to the function's name. */
    public static final String SUFFIX = "$suspendImpl";

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object continuation = arguments[arguments.length - 1];
        return continuation != null && Continuations.isResuming(continuation)
                ? SuspendingCall.resume(thread, continuation)
                : null;
    }
}
