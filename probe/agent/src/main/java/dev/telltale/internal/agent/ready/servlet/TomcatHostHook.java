package dev.telltale.internal.agent.ready.servlet;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import org.jspecify.annotations.Nullable;

/**
 * Tomcat shows an error page after the filters have returned, and that page can change the status. This hook is around
 * both, so a request can be ended when its status is final.
 */
final class TomcatHostHook extends EntryHook {
    private static final ThreadSlot<ExitHook> AT_EXIT = new ThreadSlot<>();
    private static final ExitHook NOTHING = (thread, result, error) -> {};
    private static final ExitHook EXIT = (thread, result, error) -> {
        ExitHook action = AT_EXIT.get(thread);
        AT_EXIT.set(thread, null);
        if (action != null) {
            action.exit(thread, result, error);
        }
    };

    /** Runs the action after any error page. Returns false, and does not run it, in another container. */
    static boolean runAfterErrorPage(@Nullable Object[] thread, ExitHook action) {
        boolean free = NOTHING.equals(AT_EXIT.get(thread));
        if (free) {
            AT_EXIT.set(thread, action);
        }
        return free;
    }

    @Override
    public boolean wantsArguments() {
        return false;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        if (AT_EXIT.get(thread) != null) {
            return null;
        }
        AT_EXIT.set(thread, NOTHING);
        return EXIT;
    }
}
