package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.DatabaseCall;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/**
 * Some drivers call {@code commit()} from {@code setAutoCommit}, even just after a commit, which would show every commit
 * twice. So that call gets a span only if it failed or took long enough to have done something.
 */
final class AutoCommitHook extends EntryHook {
    private static final long MIN_COMMIT_NANOS = 1_000_000;

    private final SpanHandle commit;

    AutoCommitHook(SpanHandle commit) {
        this.commit = commit;
    }

    @Override
    public boolean wantsArguments() {
        return false;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        return DatabaseCall.active(thread) != null || !commit.enabled() ? null : new ModeChange().begin(thread);
    }

    final class ModeChange extends DatabaseCall {
        private final long startNanos = System.nanoTime();
        boolean commits;

        @Override
        protected void finish(@Nullable Object result, @Nullable Throwable error) {
            long now = System.nanoTime();
            if (commits && (error != null || now - startNanos >= MIN_COMMIT_NANOS)) {
                commit.newSpan().startAsyncAt(startNanos).endAt(error, now);
            }
        }
    }
}
