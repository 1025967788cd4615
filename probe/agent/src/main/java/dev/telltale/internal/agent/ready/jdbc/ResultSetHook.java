package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.DatabaseCall;
import org.jspecify.annotations.Nullable;

/** Times {@code next()} or {@code close()} of a query's result set. This runs for every row. */
final class ResultSetHook extends EntryHook {
    private final OpenCursors cursors;
    private final boolean closes;

    ResultSetHook(OpenCursors cursors, boolean closes) {
        this.cursors = cursors;
        this.closes = closes;
    }

    @Override
    public boolean wantsArguments() {
        return false;
    }

    @Override
    public boolean wantsResult() {
        return !closes;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        QueryCursor cursor = DatabaseCall.active(thread) != null || self == null ? null : cursors.of(self);
        return cursor == null ? null : cursor.enter(thread, closes);
    }
}
