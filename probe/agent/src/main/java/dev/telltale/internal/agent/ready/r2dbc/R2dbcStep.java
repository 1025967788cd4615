package dev.telltale.internal.agent.ready.r2dbc;

import dev.telltale.internal.agent.reactive.AssemblySites;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.agent.reactive.SubscriptionObserver;
import dev.telltale.internal.span.LiveSpan;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Getting a connection, a commit or a rollback: a span from the subscription to its first answer. */
final class R2dbcStep extends SubscriptionObserver {
    private final LiveSpan span;
    private final long[] scope;
    private final AtomicBoolean ended = new AtomicBoolean();

    private R2dbcStep(LiveSpan span) {
        this.span = span;
        this.scope = ReactiveScopes.asDatabaseCall(ReactiveScopes.open(span));
    }

    static @Nullable Object[] start(LiveSpan unstarted, long[] outer) {
        R2dbcStep step = new R2dbcStep(unstarted.startAsync());
        AssemblySites.apply(outer, step.span);
        return step.observe(outer, step.scope);
    }

    @Override
    protected void next(@Nullable Object value) {
        end(null, null, null);
    }

    @Override
    protected void terminated(@Nullable Throwable error) {
        end(error, null, null);
    }

    @Override
    protected void cancelled() {
        end(null, "cancelled", true);
    }

    @Override
    protected void cutShort(String reason) {
        end(null, "incomplete", reason);
    }

    private void end(@Nullable Throwable error, @Nullable String key, @Nullable Object value) {
        long endNanos = System.nanoTime();
        if (!ended.getAndSet(true)) {
            stopObserving();
            ReactiveScopes.end(scope);
            if (key != null) {
                span.with(key, value);
            }
            span.endAt(error, endNanos);
        }
    }
}
