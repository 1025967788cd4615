package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.context.DaemonThreads;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The queries whose spans wait for more rows to be read. A program need not drain or close a result set, so these spans
 * are also ended by a timer, when the integration goes off, and when the program exits.
 */
final class OpenCursors {
    private static final int MAX_OPEN = 10_000;
    private static final long SWEEP_MILLIS = 250;

    private final SpanHandle fetch;
    private final Set<QueryCursor> open = ConcurrentHashMap.newKeySet();
    private final WeakTable<QueryCursor> byResultSet = new WeakTable<>();
    private volatile boolean on = true;

    OpenCursors(SpanHandle fetch, IntegrationSetup setup) {
        this.fetch = fetch;
        Future<?> sweeps = setup.timer()
                .scheduleWithFixedDelay(this::suspendOverdue, SWEEP_MILLIS, SWEEP_MILLIS, TimeUnit.MILLISECONDS);
        // The probe waits briefly for what other shutdown hooks emit.
        Thread atExit = DaemonThreads.newThread("telltale-agent", this::suspendAll);
        unlessExiting(() -> Runtime.getRuntime().addShutdownHook(atExit));
        setup.onStop(() -> {
            on = false;
            sweeps.cancel(false);
            unlessExiting(() -> Runtime.getRuntime().removeShutdownHook(atExit));
            suspendAll();
        });
    }

    /** Takes over the span of a query that has just been executed on this thread. */
    QueryCursor open(LiveSpan span, String sql, long executedNanos) {
        span.leaveThread();
        QueryCursor cursor = new QueryCursor(this, span, sql, executedNanos);
        watch(cursor);
        if (!on || open.size() > MAX_OPEN) {
            cursor.suspend();
        }
        return cursor;
    }

    void bind(@Nullable Object resultSet, QueryCursor cursor) {
        if (resultSet != null) {
            byResultSet.put(resultSet, cursor);
        }
    }

    @Nullable
    QueryCursor of(Object resultSet) {
        return byResultSet.get(resultSet);
    }

    LiveSpan startFetch(String sql) {
        return fetch.newSpan().with("sql", sql).startAsync();
    }

    void watch(QueryCursor cursor) {
        open.add(cursor);
    }

    void forget(QueryCursor cursor) {
        open.remove(cursor);
    }

    boolean isOn() {
        return on;
    }

    private void suspendOverdue() {
        long now = System.nanoTime();
        for (QueryCursor cursor : open) {
            if (cursor.isOverdue(now)) {
                cursor.suspend();
            }
        }
    }

    private void suspendAll() {
        open.forEach(QueryCursor::suspend);
    }

    private static void unlessExiting(Runnable changeHooks) {
        try {
            changeHooks.run();
        } catch (IllegalStateException hooksAreRunning) {
            // It is too late to add or remove one.
        }
    }
}
