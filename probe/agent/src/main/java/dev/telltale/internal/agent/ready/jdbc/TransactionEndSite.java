package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.DatabaseCall;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** {@code jdbc.commit} or {@code jdbc.rollback}. */
final class TransactionEndSite extends ReadySite {
    TransactionEndSite(SpanHandle type) {
        super(type);
    }

    @Override
    public boolean wantsArguments() {
        return false;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        DatabaseCall outer = DatabaseCall.active(thread);
        if (outer instanceof AutoCommitHook.ModeChange change) {
            change.commits = true;
        }
        return outer != null || !type.enabled()
                ? null
                : DatabaseCall.ending(type.newSpan().start()).begin(thread);
    }
}
