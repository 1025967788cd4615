package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.integration.DeferredEnd;
import org.jspecify.annotations.Nullable;

/**
 * The requests in flight of a server whose handlers may return before the response is complete. The server's own object for
 * a request is its key, and a hook on the server says when it is over.
 */
public final class HandledRequests {
    /** Asks the server about a request, from any thread. */
    public interface Liveness {
        boolean isConnected() throws ReflectiveOperationException;
    }

    /** Adds what the server knows at the end, and returns the status. */
    public interface Ending {
        int status(ServerRequest request) throws ReflectiveOperationException;
    }

    private final FaultSwitch faults;
    private final WeakTable<Entry> open = new WeakTable<>();

    public HandledRequests(FaultSwitch faults) {
        this.faults = faults;
    }

    public @Nullable ServerRequest get(@Nullable Object key) {
        Entry entry = key == null ? null : open.get(key);
        return entry == null ? null : entry.request;
    }

    /** Takes a request that this thread has just begun. Returns the hook for the exit of its first handler. */
    public ExitHook add(@Nullable Object[] thread, Object key, ServerRequest request, Liveness liveness) {
        Entry entry = new Entry(key, request, liveness);
        entry.end.handlerEntered();
        open.put(key, entry);
        request.endedBy(entry);
        return request.serving(thread, (same, result, error) -> {
            request.leaveThread();
            entry.end.handlerLeft(thread);
        });
    }

    /** Puts a later handler inside the request. Returns null if the request is unknown, or is already this thread's. */
    public @Nullable ExitHook resume(@Nullable Object[] thread, @Nullable Object key) {
        Entry entry = key == null ? null : open.get(key);
        if (entry == null || entry.request.equals(ServerRequest.current(thread)) || !entry.end.handlerEntered()) {
            return null;
        }
        return entry.request.resume(thread, (same, result, error) -> entry.end.handlerLeft(thread));
    }

    /** The response is complete. The span ends once no handler of the request is running. */
    public void complete(@Nullable Object[] thread, @Nullable Object key, Ending ending) throws Exception {
        Entry entry = key == null ? null : open.get(key);
        if (entry != null) {
            entry.finish(thread, ending);
        }
    }

    private final class Entry implements OpenExchanges.Exchange {
        private final Object key;
        private final ServerRequest request;
        private final Liveness liveness;
        private final DeferredEnd end = new DeferredEnd();
        private volatile boolean seenDisconnected;

        Entry(Object key, ServerRequest request, Liveness liveness) {
            this.key = key;
            this.request = request;
            this.liveness = liveness;
        }

        void finish(@Nullable Object[] thread, Ending ending) throws Exception {
            end.request(thread, (same, none, noError) -> {
                open.remove(key);
                int status = 0;
                try {
                    status = ending.status(request);
                } finally {
                    request.end(status);
                }
            });
        }

        /** The server gets one period of the timer to end the request in its usual way. */
        @Override
        public void inspect(long nowNanos) throws ReflectiveOperationException {
            if (seenDisconnected) {
                cutShort("connection closed");
            }
            seenDisconnected = !liveness.isConnected();
        }

        @Override
        public void abandon() {
            cutShort("instrumentation switched off");
        }

        private void cutShort(String reason) {
            faults.guard((thread, none, noError) -> finish(thread, same -> {
                        request.incomplete(reason);
                        return 0;
                    }))
                    .accept(null, null);
        }
    }
}
