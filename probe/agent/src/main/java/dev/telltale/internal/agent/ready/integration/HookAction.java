package dev.telltale.internal.agent.ready.integration;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** The body of an entry hook, so that an integration can write each hook as one method. */
public interface HookAction {
    /** Returns what is to happen at the exit, or null for nothing. */
    @Nullable
    ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) throws Exception;

    /** A hook that starts no span. */
    static EntryHook hook(HookAction action) {
        return new ActionHook(action, null, 0);
    }

    /** A hook that starts spans of this type. It is skipped while they are off, and its methods are counted. */
    static EntryHook spanHook(SpanHandle type, HookAction action) {
        return new ActionHook(action, type, 0);
    }

    /** A hook that may replace the method's result, by returning a {@code ResultReplacingHook}. The type may be null. */
    static EntryHook resultHook(@Nullable SpanHandle type, HookAction action) {
        return new ActionHook(action, type, 0) {
            @Override
            public boolean replacesResult() {
                return true;
            }
        };
    }

    /** A hook that may replace this many of the first arguments, in the array. The type may be null. */
    static EntryHook replacingHook(@Nullable SpanHandle type, int arguments, HookAction action) {
        return new ActionHook(action, type, arguments);
    }
}
