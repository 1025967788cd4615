package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.context.ThreadState;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Exceptions that were logged while a request was served. One is the cause of a 5xx that has no other: the most severe, and
 * of those the last.
 */
public final class LoggedFailures {
    private static final int MAX_NOTES = 512;

    /** For threads that work for a request without serving it. By the id of a span that may be a request's, oldest first. */
    private static final Map<Long, SoftReference<Logged>> BY_SPAN = new LinkedHashMap<>();

    /** @param severity larger for a more severe level */
    record Logged(Throwable error, int severity) {
        Logged unlessWorse(@Nullable Logged earlier) {
            return earlier != null && earlier.severity > severity ? earlier : this;
        }
    }

    private LoggedFailures() {}

    /** Call it on the thread that has logged. The severity is larger for a more severe level. */
    public static void note(@Nullable Object[] thread, Throwable error, int severity) {
        Logged logged = new Logged(error, severity);
        ServerRequest request = ServerRequest.current(thread);
        if (request != null) {
            request.logged(logged);
            return;
        }
        SpanScope scope = ThreadState.current(ThreadState.get());
        if (scope == null || scope.id() == 0) {
            return;
        }
        // A request that begins its trace has the trace's id. One with a remote caller is known only by the link to it.
        put(scope.traceLow(), logged);
        while (scope != null && !(scope instanceof SpanLink)) {
            scope = scope.outer();
        }
        if (scope != null) {
            put(scope.id(), logged);
            put(scope.parentId(), logged);
        }
    }

    public static synchronized void clear() {
        BY_SPAN.clear();
    }

    /** The cause for a request's span, given what its own thread has logged. */
    static synchronized @Nullable Throwable cause(long spanId, @Nullable Logged onOwnThread) {
        Logged elsewhere = referent(BY_SPAN.remove(spanId));
        Logged chosen = onOwnThread == null ? elsewhere : onOwnThread.unlessWorse(elsewhere);
        return chosen == null ? null : chosen.error;
    }

    private static synchronized void put(long spanId, Logged logged) {
        BY_SPAN.put(spanId, new SoftReference<>(logged.unlessWorse(referent(BY_SPAN.remove(spanId)))));
        if (BY_SPAN.size() > MAX_NOTES) {
            BY_SPAN.remove(BY_SPAN.keySet().iterator().next());
        }
    }

    private static @Nullable Logged referent(@Nullable SoftReference<Logged> reference) {
        return reference == null ? null : reference.get();
    }
}
