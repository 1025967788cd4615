package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.sample.HeldConnections;
import org.jspecify.annotations.Nullable;

/** Notes that a connection is given back. It does so on entry, because a pool may lend it again before the exit. */
final class CloseConnectionHook extends EntryHook {
    @Override
    public boolean wantsArguments() {
        return false;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        if (self != null) {
            HeldConnections.released(self);
        }
        return null;
    }
}
