package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.DatabaseCall;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.sample.HeldConnections;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code jdbc.connect}. It never sees the arguments, which hold passwords. */
final class ConnectSite extends ReadySite {
    private static final List<String> POOL_PACKAGES = List.of(
            "com.zaxxer.hikari.",
            "com.mchange.",
            "com.alibaba.druid.",
            "io.agroal.",
            "oracle.ucp.",
            "org.apache.commons.dbcp",
            "org.apache.tomcat.dbcp.",
            "org.apache.tomcat.jdbc.pool.");
    private static final int CALLERS_READ = 3;

    private final WeakTable<PoolReader> pools = new WeakTable<>();

    ConnectSite(SpanHandle type) {
        super(type);
    }

    @Override
    public boolean wantsArguments() {
        return false;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        DatabaseCall outer = DatabaseCall.active(thread);
        if (outer instanceof ConnectCall call && !call.knowsPool) {
            call.knowsPool = describePool(self, call.span);
            if (call.knowsPool && self != null) {
                HeldConnections.asking(self);
            }
        }
        if (outer != null || !type.enabled()) {
            return null;
        }
        LiveSpan unstarted = type.newSpan();
        boolean pooled = describePool(self, unstarted);
        if (!pooled && isPoolFillingItself()) {
            return new DatabaseCall().begin(thread);
        }
        LiveSpan span = DatabaseCall.start(unstarted, type.prefix().hashCode());
        if (self != null) {
            HeldConnections.asking(self);
        }
        return new ConnectCall(span, pooled).begin(thread);
    }

    private boolean describePool(@Nullable Object dataSource, LiveSpan span) {
        if (dataSource == null) {
            return false;
        }
        PoolReader reader = pools.get(dataSource);
        if (reader == null) {
            reader = PoolReader.of(dataSource);
            pools.put(dataSource, reader);
        }
        return reader.describe(dataSource, span);
    }

    /** A pool's own thread opens connections for later. Nobody waits for that call, and it holds no connection. */
    private static boolean isPoolFillingItself() {
        if (!Thread.currentThread().isDaemon() || ThreadState.top(ThreadState.get()) != null) {
            return false;
        }
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .dropWhile(name -> name.startsWith("dev.telltale.") || name.startsWith("java.lang."))
                        .skip(1)
                        .limit(CALLERS_READ)
                        .anyMatch(name -> POOL_PACKAGES.stream().anyMatch(name::startsWith)));
    }

    private static final class ConnectCall extends DatabaseCall {
        final LiveSpan span;
        /** False while only wrappers of a pool have been passed. */
        boolean knowsPool;

        ConnectCall(LiveSpan span, boolean knowsPool) {
            this.span = span;
            this.knowsPool = knowsPool;
        }

        @Override
        protected void finish(@Nullable Object connection, @Nullable Throwable error) {
            long now = System.nanoTime();
            HeldConnections.answered(connection, now);
            span.endAt(error, now);
        }
    }
}
