package dev.telltale.internal.agent.ready.apache;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.ClientCall;
import dev.telltale.internal.agent.ready.http.HttpClientSpans;
import dev.telltale.internal.context.SpanLink;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** One call of an asynchronous client. The program's thread starts it, and the client's threads carry it on. */
final class AsyncExchange {
    private final @Nullable Object host;
    private final WeakReference<Object> consumer;
    private final SpanLink caller;

    private volatile @Nullable ClientCall call;
    private volatile WeakReference<@Nullable Future<?>> future = new WeakReference<>(null);
    private @Nullable Object changedRequest;
    private Set<String> addedHeaders = Set.of();

    AsyncExchange(@Nullable Object host, Object consumer, SpanLink caller) {
        this.host = host;
        this.consumer = new WeakReference<>(consumer);
        this.caller = caller;
    }

    void executed(Future<?> result) {
        future = new WeakReference<>(result);
    }

    /** Starts the span, which is the thread's current one until the returned hook runs. */
    ExitHook begin(HttpClientSpans spans, WeakTable<AsyncExchange> open, Object request, @Nullable Object context)
            throws ReflectiveOperationException {
        Object receiver = consumer.get();
        if (call != null || receiver == null) {
            return (thread, result, error) -> {};
        }
        SpanLink entered = caller.enter();
        ClientCall started;
        try {
            started = ApacheMessages.begin(spans, host, request);
        } catch (ReflectiveOperationException | RuntimeException unknownVersion) {
            entered.exit();
            throw unknownVersion;
        }
        call = started;
        List<Object> keys = context == null ? List.of(receiver) : List.of(receiver, context);
        keys.forEach(key -> open.put(key, this));
        started.onEnd(() -> keys.stream().filter(key -> equals(open.get(key))).forEach(open::remove));
        ExitHook sent = started.blocking((thread, result, error) -> {
            if (error != null) {
                started.fail(error);
            }
        });
        started.bodyProgress(true);
        return (thread, result, error) -> {
            try {
                sent.exit(thread, result, error);
            } finally {
                entered.exit();
            }
        };
    }

    synchronized void addHeaders(Object request) throws ReflectiveOperationException {
        ClientCall started = call;
        Set<String> added = started == null ? Set.of() : ApacheMessages.addTraceHeaders(started, request);
        if (!added.isEmpty()) {
            changedRequest = request;
            addedHeaders = added;
        }
    }

    void responded(@Nullable Object response, boolean hasBody) throws ReflectiveOperationException {
        ClientCall started = call;
        removeHeaders();
        if (started != null && response != null) {
            ApacheMessages.responded(started, response);
        }
        if (!hasBody) {
            finished(null);
        }
    }

    /** The error that follows the program's own cancellation is no failure. */
    void finished(@Nullable Throwable error) throws ReflectiveOperationException {
        ClientCall started = call;
        Future<?> result = future.get();
        removeHeaders();
        if (started != null) {
            started.complete(result != null && result.isCancelled() ? null : error);
        }
    }

    /** Ends a call that was cancelled. A consumer is also released just before it is told of a failure. */
    void released() throws ReflectiveOperationException {
        Future<?> result = future.get();
        if (result != null && result.isDone()) {
            finished(null);
        }
    }

    private synchronized void removeHeaders() throws ReflectiveOperationException {
        if (changedRequest != null) {
            ApacheMessages.removeHeaders(changedRequest, addedHeaders);
            changedRequest = null;
        }
    }
}
