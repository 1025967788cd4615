package dev.telltale.internal.agent.ready.jdbc;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.database.DatabaseCall;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A query whose rows are being read. Its span stays open, but is the thread's current span only inside {@code next()}
 * and {@code close()}. Its duration is the sum of those calls and the execution, so the application's work between rows
 * is not in it, and spans of that work are not its children.
 *
 * <p>A span that {@link OpenCursors} ends early is continued as a {@code jdbc.fetch} if more rows are read. Spans are
 * started and ended outside the lock, because that runs the program's handlers.
 */
final class QueryCursor extends DatabaseCall {
    /** Under the 5 seconds after which a span may be reported as left open. */
    private static final long MAX_APPLICATION_NANOS = TimeUnit.SECONDS.toNanos(4);

    private static final long ABANDONED_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final OpenCursors cursors;
    private final String sql;

    // The lock guards these four.
    private @Nullable Reading reading;
    private boolean closed;
    private boolean inCall;
    private long changedNanos;

    // Only the thread that is in a call uses these.
    private @Nullable SpanScope callerScope;
    private @Nullable Object @Nullable [] callerState;

    /** One span and its figures so far. */
    private static final class Reading {
        final LiveSpan span;
        final long executeNanos;
        long fetchNanos;
        long rows;
        boolean asked;

        Reading(LiveSpan span, long executeNanos) {
            this.span = span;
            this.executeNanos = executeNanos;
        }

        long endNanos() {
            return span.startNanos() + executeNanos + fetchNanos;
        }
    }

    QueryCursor(OpenCursors cursors, LiveSpan span, String sql, long executedNanos) {
        this.cursors = cursors;
        this.sql = sql;
        this.reading = new Reading(span, executedNanos - span.startNanos());
        this.changedNanos = executedNanos;
    }

    /** Begins a call of {@code next()}, or with {@code closes} of {@code close()}, which can also wait for the server. */
    @Nullable
    ExitHook enter(@Nullable Object[] thread, boolean closes) {
        Reading current;
        synchronized (this) {
            closed |= closes && reading == null;
            if (closed || inCall) {
                return null;
            }
            inCall = true;
            current = reading;
            changedNanos = System.nanoTime();
        }
        if (current == null) {
            current = resume();
        }
        @Nullable Object[] state = ThreadState.get();
        callerState = state;
        callerScope = ThreadState.top(state);
        ThreadState.setTop(state, current.span);
        return begin(thread);
    }

    /** @param result of {@code next()}; null after {@code close()} */
    @Override
    protected void finish(@Nullable Object result, @Nullable Throwable error) {
        long now = System.nanoTime();
        ThreadState.setTop(Objects.requireNonNull(callerState), callerScope);
        callerState = null;
        callerScope = null;
        Reading ended;
        synchronized (this) {
            Reading current = Objects.requireNonNull(reading);
            current.fetchNanos += now - changedNanos;
            current.asked |= result != null;
            changedNanos = now;
            inCall = false;
            if (Boolean.TRUE.equals(result)) {
                current.rows++;
                if (cursors.isOn()) {
                    return;
                }
            }
            closed = true;
            ended = take();
        }
        end(ended, error, Boolean.TRUE.equals(result));
    }

    /** Ends the span because its statement runs again, which closes the result set. */
    void close() {
        Reading ended;
        synchronized (this) {
            closed = true;
            ended = take();
        }
        end(ended, null, false);
    }

    /** Ends the span while the result set is still open, unless a thread is fetching from it. */
    void suspend() {
        Reading ended;
        synchronized (this) {
            ended = take();
        }
        end(ended, null, true);
    }

    /** Whether the application has kept the result for seconds, or has left it behind at the end of its request. */
    synchronized boolean isOverdue(long now) {
        if (reading == null || inCall) {
            return false;
        }
        SpanScope root = null;
        for (SpanScope scope = reading.span.outer(); scope != null; scope = scope.outer()) {
            root = scope instanceof LiveSpan ? scope : root;
        }
        return now - reading.endNanos() > MAX_APPLICATION_NANOS
                || (root != null && root.isEnded() && now - changedNanos > ABANDONED_NANOS);
    }

    private Reading resume() {
        Reading resumed = new Reading(cursors.startFetch(sql), 0);
        synchronized (this) {
            reading = resumed;
            changedNanos = System.nanoTime();
        }
        cursors.watch(this);
        return resumed;
    }

    /** Call it with the lock held. */
    private @Nullable Reading take() {
        Reading taken = inCall ? null : reading;
        if (taken != null) {
            reading = null;
            cursors.forget(this);
        }
        return taken;
    }

    private static void end(@Nullable Reading ended, @Nullable Throwable error, boolean partial) {
        if (ended != null) {
            if (ended.asked) {
                ended.span.measure("rows", ended.rows).measure("fetch_duration", ended.fetchNanos);
            }
            if (partial) {
                ended.span.with("partial", true);
            }
            ended.span.endAt(error, ended.endNanos());
        }
    }
}
