package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.span.LiveSpan;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One request that the program sends, from its start to the last byte or the close of the response's body. Any thread
 * may call it. The span ends when the call is complete and nothing waits in it any more. If the program leaves the
 * response unread, a timer ends the span, at the time of the last activity.
 */
public final class ClientCall implements OpenExchanges.Exchange {
    private static final long BODY_IDLE_NANOS = TimeUnit.SECONDS.toNanos(2);
    /** Longer, because the program may still be making the request's body. */
    private static final long REQUEST_IDLE_NANOS = TimeUnit.SECONDS.toNanos(4);

    private final LiveSpan span;
    private final OpenExchanges open;
    private final boolean propagates;

    private boolean justStarted = true;
    /** The blocking calls in progress. The one that starts the span counts from the beginning. */
    private int blockingCalls = 1;

    private boolean queued;
    private boolean awaitingResult;
    private boolean awaitingData;
    private boolean bodyRead;
    private boolean complete;
    private boolean stream;
    private boolean switchedOff;
    private volatile boolean ended;
    private long lastActivityNanos;
    private int status;
    private @Nullable String laterMethod;
    private @Nullable Throwable error;
    private @Nullable String incomplete;
    private Runnable onEnd = () -> {};

    ClientCall(LiveSpan span, OpenExchanges open, boolean propagates) {
        this.span = span;
        this.open = open;
        this.propagates = propagates;
        this.lastActivityNanos = span.startNanos();
    }

    /** The headers to add: none without {@code --propagate}, or if the program or another tracer has set its own. */
    public Map<String, String> headersToAdd(HeaderReader request) throws ReflectiveOperationException {
        return propagates ? TraceHeaders.toSend(span, request) : Map.of();
    }

    /** Makes the span the thread's current one until the woven method ends, which then runs the given hook. */
    public ExitHook blocking(ExitHook atExit) {
        boolean first;
        synchronized (this) {
            first = justStarted;
            justStarted = false;
            blockingCalls += first ? 0 : 1;
            queued = false;
            bodyRead |= status > 0;
        }
        SpanLink entered = first ? null : SpanLink.to(span).enter();
        return (thread, result, thrown) -> {
            try {
                atExit.exit(thread, result, thrown);
            } finally {
                if (entered == null) {
                    span.leaveThread();
                } else {
                    entered.exit();
                }
                synchronized (this) {
                    blockingCalls--;
                    lastActivityNanos = System.nanoTime();
                }
                endIfDone();
            }
        };
    }

    /** Sets what runs when the span ends. Call it before the first {@link #blocking} call has returned. */
    public synchronized void onEnd(Runnable action) {
        onEnd = action;
    }

    /** The request waits in the library's queue until the next {@link #blocking} call. */
    public synchronized void queued() {
        queued = true;
    }

    /** Keeps the span open until the returned hook has run, which the library's callback must do once. */
    public ExitHook awaitResult(ExitHook atResult) {
        synchronized (this) {
            awaitingResult = true;
        }
        return (thread, result, thrown) -> {
            try {
                atResult.exit(thread, result, thrown);
            } finally {
                synchronized (this) {
                    awaitingResult = false;
                    // The program's own callbacks may have run since the last byte.
                    lastActivityNanos = complete ? lastActivityNanos : System.nanoTime();
                }
                endIfDone();
            }
        };
    }

    /** For a body that arrives without a blocking call: there was activity, and more data is now asked for or not. */
    public synchronized void bodyProgress(boolean wantsMore) {
        awaitingData = wantsMore;
        lastActivityNanos = complete ? lastActivityNanos : System.nanoTime();
    }

    /** For a library that settles the method only after it has connected. */
    public synchronized void method(String method) {
        laterMethod = method;
    }

    /** The response's headers have arrived. After a switch of protocols, what follows is not part of the request. */
    public void responded(int code, @Nullable String contentType) {
        boolean announce;
        synchronized (this) {
            announce = !stream && !ended && HttpResponses.isStream(contentType);
            stream |= announce;
            status = code;
        }
        if (announce) {
            HttpResponses.announceStream(span);
        }
        if (code == HttpResponses.SWITCHING_PROTOCOLS) {
            complete(null);
        }
    }

    /**
     * The body has been read to its end or closed, or has failed. Only the first call counts, so an error that follows
     * the program's own close is no failure. A body that is closed unread adds no time.
     */
    public void complete(@Nullable Throwable thrown) {
        synchronized (this) {
            if (!complete && (bodyRead || awaitingData || thrown != null || status == 0)) {
                lastActivityNanos = System.nanoTime();
            }
            error = complete ? error : thrown;
            complete = true;
        }
        endIfDone();
    }

    /** The request itself has failed, whatever became of its body. */
    public void fail(Throwable thrown) {
        synchronized (this) {
            error = thrown;
        }
        complete(thrown);
    }

    /** The program has given up before it asked for the response. */
    public void giveUp() {
        synchronized (this) {
            cutShort("response not read");
        }
        endIfDone();
    }

    /** The body is read in a way that cannot be seen, so the span ends with the headers. */
    public void endWithoutBody() {
        synchronized (this) {
            cutShort("body not timed");
        }
        endIfDone();
    }

    public boolean isEnded() {
        return ended;
    }

    @Override
    public void inspect(long nowNanos) {
        synchronized (this) {
            boolean waiting = blockingCalls > 0 || queued || awaitingResult || awaitingData;
            if (!waiting && nowNanos - lastActivityNanos > (status > 0 ? BODY_IDLE_NANOS : REQUEST_IDLE_NANOS)) {
                cutShort(status > 0 ? "body not read to its end" : "response not read");
            }
        }
        endIfDone();
    }

    @Override
    public void abandon() {
        synchronized (this) {
            switchedOff = true;
        }
        endIfDone();
    }

    private void cutShort(String reason) {
        incomplete = complete ? incomplete : reason;
        complete = true;
    }

    private void endIfDone() {
        Throwable failure;
        long endNanos;
        synchronized (this) {
            if (ended || blockingCalls > 0 || awaitingResult || !(complete || switchedOff)) {
                return;
            }
            ended = true;
            onEnd.run();
            cutShort("instrumentation switched off");
            writeFields();
            failure = error == null && status >= HttpResponses.SERVER_ERROR ? HttpResponses.failure(status) : error;
            endNanos = lastActivityNanos;
            // A weak table may keep this call, and the error must not keep the table's key alive.
            error = null;
        }
        open.remove(this);
        span.endAt(failure, endNanos);
    }

    private void writeFields() {
        if (laterMethod != null) {
            span.with("method", laterMethod);
        }
        if (status > 0) {
            span.with("status", status);
        }
        if (stream) {
            span.with("stream", true);
        }
        if (incomplete != null) {
            span.with("incomplete", incomplete);
        }
    }
}
