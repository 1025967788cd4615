package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.value.DescribedFailure;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One request that the program serves. Any thread may call it, and a framework's integration may add to it. */
public final class ServerRequest implements OpenExchanges.Exchange {
    private static final ThreadSlot<ServerRequest> CURRENT = new ThreadSlot<>();
    /** A response that ends sooner is never read from the timer's thread. */
    private static final long INSPECT_AFTER_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final LiveSpan span;
    private final HttpServerSpans.ContentTypeReader response;
    private final OpenExchanges open;
    private final AtomicBoolean stream = new AtomicBoolean();
    private final AtomicBoolean ended = new AtomicBoolean();
    private volatile @Nullable String route;
    private volatile @Nullable Throwable unhandled;
    private volatile @Nullable Throwable handled;
    private volatile LoggedFailures.@Nullable Logged logged;
    private volatile boolean timedOut;
    private volatile @Nullable String incomplete;
    private volatile OpenExchanges.@Nullable Exchange ender;
    private volatile @Nullable Runnable beforeEnd;

    ServerRequest(LiveSpan span, HttpServerSpans.ContentTypeReader response, OpenExchanges open) {
        this.span = span;
        this.response = response;
        this.open = open;
    }

    /** The request that this thread is serving. While there is one, inner filters and forwards start no other. */
    public static @Nullable ServerRequest current(@Nullable Object[] thread) {
        return CURRENT.get(thread);
    }

    /** Makes this the {@link #current} request until the woven method ends, and notes what that method throws. */
    public ExitHook serving(@Nullable Object[] thread, ExitHook atExit) {
        ServerRequest outer = CURRENT.get(thread);
        ExitHook exit = (same, result, error) -> {
            CURRENT.set(thread, outer);
            if (error != null) {
                threw(error);
            }
            atExit.exit(thread, result, error);
        };
        CURRENT.set(thread, this);
        return exit;
    }

    /** As {@link #serving}, for a later part of an asynchronous request. The span is the current one meanwhile. */
    public ExitHook resume(@Nullable Object[] thread, ExitHook atExit) {
        SpanLink entered = SpanLink.to(span).enter();
        return serving(thread, (same, result, error) -> {
            entered.exit();
            atExit.exit(thread, result, error);
        });
    }

    /** For a server that keeps the span current by itself, or adds fields of its own. */
    public LiveSpan span() {
        return span;
    }

    /** Sets what runs just before the span ends, for a framework that can only then say what it knows. */
    public void beforeEnd(Runnable action) {
        beforeEnd = action;
    }

    /** The request goes on without this thread. */
    public void leaveThread() {
        span.leaveThread();
    }

    /** The first template counts, because a later one belongs to an error page or the like. */
    public void route(String template) {
        if (route == null) {
            route = template;
        }
    }

    /** An exception has reached the server. */
    public void threw(Throwable error) {
        if (unhandled == null) {
            unhandled = ErrorWrappers.unwrap(error);
        }
    }

    /** A framework has caught an exception. It becomes the cause if the response is a 5xx. */
    public void caught(Throwable error) {
        if (handled == null) {
            handled = ErrorWrappers.unwrap(error);
        }
    }

    void logged(LoggedFailures.Logged failure) {
        logged = failure.unlessWorse(logged);
    }

    public void timedOut() {
        timedOut = true;
    }

    /** Says why the span is about to end before the response has. */
    void incomplete(String reason) {
        incomplete = reason;
    }

    /** For a request that a later hook must end: the timer's calls are passed on, in case that hook never runs. */
    void endedBy(OpenExchanges.Exchange exchange) {
        ender = exchange;
        if (open.isStopped()) {
            exchange.abandon();
        }
    }

    /** The response is meant to stay open. */
    public void markStream() {
        if (!ended.get() && !stream.getAndSet(true)) {
            HttpResponses.announceStream(span);
        }
    }

    /** Ends the span. The status is 0 if no response is known. */
    public void end(int status) throws ReflectiveOperationException {
        long endNanos = System.nanoTime();
        if (ended.getAndSet(true)) {
            return;
        }
        open.remove(this);
        boolean streamed = stream.get();
        try {
            Runnable last = beforeEnd;
            beforeEnd = null;
            if (last != null) {
                last.run();
            }
            streamed = streamed || HttpResponses.isStream(response.contentType());
            if (route != null) {
                span.with("route", route);
            }
            if (status > 0) {
                span.with("status", status);
            }
            if (streamed) {
                span.with("stream", true);
            }
            if (incomplete != null) {
                span.with("incomplete", incomplete);
            }
        } finally {
            span.endAt(failure(status, streamed), endNanos);
        }
    }

    @Override
    public void inspect(long nowNanos) throws ReflectiveOperationException {
        if (nowNanos - span.startNanos() > INSPECT_AFTER_NANOS
                && !stream.get()
                && HttpResponses.isStream(response.contentType())) {
            markStream();
        }
        OpenExchanges.Exchange other = ender;
        if (other != null) {
            other.inspect(nowNanos);
        }
    }

    /** Without an {@link #endedBy}, the exit hook or the server's callback that ends the request is already in place. */
    @Override
    public void abandon() {
        OpenExchanges.Exchange other = ender;
        if (other != null) {
            other.abandon();
        }
    }

    private @Nullable Throwable failure(int status, boolean streamed) {
        Throwable thrown = unhandled;
        if (status >= HttpResponses.SERVER_ERROR) {
            Throwable cause = thrown != null ? thrown : handled;
            cause = cause != null || timedOut ? cause : LoggedFailures.cause(span.id(), logged);
            if (cause != null) {
                return cause;
            }
            return timedOut
                    ? new DescribedFailure("AsyncTimeout", "The asynchronous request timed out (HTTP " + status + ")")
                    : HttpResponses.failure(status);
        }
        // A stream usually ends with a failed write, when its reader goes away.
        boolean readerLeft = streamed && thrown instanceof IOException;
        return status >= HttpResponses.CLIENT_ERROR || readerLeft ? null : thrown;
    }
}
