package dev.telltale.internal.agent.ready.r2dbc;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.reactive.AssemblySites;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.agent.reactive.SubscriptionObserver;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One run of a statement: the stream of its results, and the stream of rows in each. As with JDBC, its duration is only
 * the time in which the application waited for the database. The clock stops while the application handles a row, and
 * while it asks for no more.
 */
final class R2dbcQuery {
    /** What a stream's values are. */
    static final int RESULTS = 0;

    static final int ROWS = 1;
    static final int UPDATE_COUNTS = 2;
    static final int SEGMENTS = 3;

    /** A result that has not been read by then never will be. */
    private static final long UNREAD_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    private final LiveSpan span;
    private final long[] scope;
    private final WeakTable<AtomicReference<@Nullable R2dbcQuery>> results;
    private final FaultSwitch faults;

    /** What the program's objects hold in place of this query. It is cleared at the end. */
    private final AtomicReference<@Nullable R2dbcQuery> reference = new AtomicReference<>(this);

    private final ValueStream execution = new ValueStream(RESULTS);
    private final List<ValueStream> reading = new ArrayList<>(1);
    private int unreadResults;
    private long rows = -1;
    private boolean cancelled;
    private boolean running = true;
    private long changedNanos;
    private long waitedNanos;

    private R2dbcQuery(LiveSpan span, WeakTable<AtomicReference<@Nullable R2dbcQuery>> results, FaultSwitch faults) {
        this.span = span;
        this.scope = ReactiveScopes.asDatabaseCall(ReactiveScopes.open(span));
        this.results = results;
        this.faults = faults;
        this.changedNanos = span.startNanos();
    }

    /** @param batch 0 for a single statement */
    static @Nullable Object[] start(
            SpanHandle type,
            String sql,
            long batch,
            long[] outer,
            WeakTable<AtomicReference<@Nullable R2dbcQuery>> results,
            FaultSwitch faults) {
        LiveSpan unstarted = type.newSpan().with("sql", sql);
        LiveSpan span = (batch > 0 ? unstarted.measure("batch", batch) : unstarted).startAsync();
        AssemblySites.apply(outer, span);
        R2dbcQuery query = new R2dbcQuery(span, results, faults);
        return query.execution.observe(outer, query.scope);
    }

    /** The application subscribes to the content of one result. */
    @Nullable
    Object[] read(int content, long[] outer) {
        ValueStream stream = new ValueStream(content);
        synchronized (this) {
            unreadResults--;
            rows = content == SEGMENTS ? rows : Math.max(0, rows);
            reading.add(stream);
            updateClock();
        }
        return stream.observe(outer, scope);
    }

    private void updateClock() {
        boolean waits = reading.isEmpty() && execution.waits();
        for (int i = 0; i < reading.size(); i++) {
            waits |= reading.get(i).waits();
        }
        if (waits != running) {
            long now = System.nanoTime();
            waitedNanos += running ? now - changedNanos : 0;
            changedNanos = now;
            running = waits;
        }
    }

    private void close(ValueStream stream, @Nullable Throwable error) {
        boolean done;
        synchronized (this) {
            stream.closed = true;
            reading.remove(stream);
            updateClock();
            done = error != null || (execution.closed && reading.isEmpty() && unreadResults <= 0);
        }
        if (done) {
            end(error, null);
        }
    }

    private void end(@Nullable Throwable error, @Nullable String incomplete) {
        List<ValueStream> open;
        long endNanos;
        synchronized (this) {
            if (reference.getAndSet(null) == null) {
                return;
            }
            open = List.copyOf(reading);
            endNanos = span.startNanos() + waitedNanos + (running ? System.nanoTime() - changedNanos : 0);
            if (rows >= 0 && error == null) {
                span.measure("rows", rows);
            }
            if (cancelled) {
                span.with("cancelled", true);
            }
        }
        execution.detach();
        open.forEach(ValueStream::detach);
        ReactiveScopes.end(scope);
        if (incomplete != null) {
            span.with("incomplete", incomplete);
        }
        span.endAt(error, endNanos);
    }

    /** One subscription. Its fields are guarded by the query's lock. */
    private final class ValueStream extends SubscriptionObserver {
        private final int content;
        private boolean asked;
        private long demand;
        private boolean delivering;
        private boolean answered;
        boolean closed;

        ValueStream(int content) {
            this.content = content;
        }

        /** Before the first request, the driver may already be at work. */
        boolean waits() {
            return !closed && !delivering && (demand > 0 || !asked);
        }

        void detach() {
            stopObserving();
        }

        @Override
        protected void requested(long count) {
            synchronized (R2dbcQuery.this) {
                asked = true;
                demand = demand + count < 0 ? Long.MAX_VALUE : demand + count;
                updateClock();
            }
        }

        @Override
        protected void next(@Nullable Object value) {
            if (content == RESULTS && value != null) {
                results.put(value, reference);
            }
            synchronized (R2dbcQuery.this) {
                demand = Math.max(0, demand - 1);
                delivering = true;
                answered = true;
                updateClock();
                if (content == RESULTS) {
                    unreadResults++;
                } else if (content == ROWS) {
                    rows++;
                } else if (content == UPDATE_COUNTS && value instanceof Number count) {
                    rows += count.longValue();
                }
            }
        }

        @Override
        protected void delivered() {
            synchronized (R2dbcQuery.this) {
                delivering = false;
                updateClock();
            }
        }

        @Override
        protected void terminated(@Nullable Throwable error) {
            finish(error);
        }

        /** Taking only the first result or row is no cancellation of the query. */
        @Override
        protected void cancelled() {
            synchronized (R2dbcQuery.this) {
                cancelled |= !answered && !closed && rows <= 0;
            }
            finish(null);
        }

        /** The stream of results stays with the timer, which ends a query whose result is never read. */
        private void finish(@Nullable Throwable error) {
            if (content != RESULTS) {
                stopObserving();
            }
            close(this, error);
        }

        @Override
        protected void cutShort(String reason) {
            end(null, reason);
        }

        @Override
        public void inspect(long nowNanos) {
            boolean open;
            boolean unread;
            synchronized (R2dbcQuery.this) {
                open = !closed;
                unread = closed && reading.isEmpty() && nowNanos - changedNanos > UNREAD_NANOS;
            }
            if (open) {
                super.inspect(nowNanos);
            } else if (unread && content == RESULTS) {
                end(null, null);
            }
        }

        @Override
        protected void report(Throwable thrown) {
            faults.report(thrown);
        }
    }
}
