package dev.telltale.internal.agent.ready.integration;

import dev.telltale.internal.agent.hook.ExitHook;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the end of a request while its handlers run. A server says that a request is over when the response has gone
 * out, but the handler that sent it may still work, or throw.
 */
public final class DeferredEnd {
    private int handlers;
    private boolean ended;
    private @Nullable ExitHook ending;

    /** Returns false if the request has ended. Otherwise {@link #handlerLeft} must follow. */
    public synchronized boolean handlerEntered() {
        handlers += ended ? 0 : 1;
        return !ended;
    }

    public void handlerLeft(@Nullable Object[] thread) throws Exception {
        synchronized (this) {
            handlers--;
        }
        endIfDue(thread);
    }

    /** Runs the action now, or when the last handler has left. Only the first action counts. */
    public void request(@Nullable Object[] thread, ExitHook action) throws Exception {
        synchronized (this) {
            ending = ending == null ? action : ending;
        }
        endIfDue(thread);
    }

    private void endIfDue(@Nullable Object[] thread) throws Exception {
        ExitHook due;
        synchronized (this) {
            due = ended || handlers > 0 ? null : ending;
            ended |= due != null;
        }
        if (due != null) {
            due.exit(thread, null, null);
        }
    }
}
