package dev.telltale.internal.agent.ready.servlet;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import org.jspecify.annotations.Nullable;

/** The first filter or servlet that a request meets, in each of its dispatches. */
final class ServletHook extends ReadySite {
    private static final int SERVER_ERROR = 500;
    /** Set inside that first filter or servlet, so that the later ones are ignored. */
    private static final ThreadSlot<Boolean> INSIDE = new ThreadSlot<>();

    private final HttpServerSpans spans;
    private final FaultSwitch faults;
    /** Asynchronous requests that have not completed, by {@link ServletExchange#identity}. */
    private final WeakTable<ServerRequest> suspended = new WeakTable<>();

    ServletHook(HttpServerSpans spans, FaultSwitch faults) {
        super(spans.type());
        this.spans = spans;
        this.faults = faults;
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (INSIDE.get(thread) != null || !type.enabled() || arguments[0] == null || arguments[1] == null) {
            return null;
        }
        ServletExchange exchange = new ServletExchange(arguments[0], arguments[1]);
        // An error page, or the second half of an asynchronous request, is not another request.
        ServerRequest ofServer = ServerRequest.current(thread);
        ExitHook exit = switch (exchange.isHttp() ? exchange.dispatch() : "") {
            case "REQUEST" -> ofServer == null ? begin(thread, exchange) : join(ofServer, exchange);
            case "ASYNC" -> ofServer == null ? resume(thread, exchange) : noteError(ofServer);
            default -> null;
        };
        if (exit == null) {
            return null;
        }
        INSIDE.set(thread, true);
        return (same, result, error) -> {
            INSIDE.set(thread, null);
            exit.exit(thread, result, error);
        };
    }

    /** The server's own integration has begun the span and will end it. It cannot see what the container catches. */
    private ExitHook join(ServerRequest request, ServletExchange exchange) {
        return (thread, result, error) -> {
            noteError(request).exit(thread, result, error);
            noteReportedError(request, exchange);
            suspend(request, exchange, (any, none, noError) -> noteReportedError(request, exchange));
        };
    }

    private static ExitHook noteError(ServerRequest request) {
        return (thread, result, error) -> {
            if (error != null) {
                request.threw(error);
            }
        };
    }

    private static void noteReportedError(ServerRequest request, ServletExchange exchange)
            throws ReflectiveOperationException {
        Throwable reported = exchange.status() >= SERVER_ERROR ? exchange.reportedError() : null;
        if (reported != null) {
            request.caught(reported);
        }
    }

    private ExitHook begin(@Nullable Object[] thread, ServletExchange exchange) throws ReflectiveOperationException {
        ServerRequest request =
                spans.begin(exchange.method(), exchange.path(), exchange::header, exchange::contentType);
        return request.serving(thread, (same, result, error) -> {
            boolean endsLater = false;
            try {
                ExitHook ending = (any, none, late) -> end(request, exchange, false);
                endsLater = suspend(request, exchange, ending) || TomcatHostHook.runAfterErrorPage(thread, ending);
            } finally {
                if (!endsLater) {
                    end(request, exchange, error != null);
                }
            }
        });
    }

    private @Nullable ExitHook resume(@Nullable Object[] thread, ServletExchange exchange)
            throws ReflectiveOperationException {
        ServerRequest request = suspended.get(exchange.identity());
        return request == null ? null : request.resume(thread, (same, result, error) -> {});
    }

    /** Returns whether the request is asynchronous, so that the container's callback will run the hook. */
    private boolean suspend(ServerRequest request, ServletExchange exchange, ExitHook onComplete)
            throws ReflectiveOperationException {
        Object context = exchange.asyncContext();
        if (context == null) {
            return false;
        }
        Object identity = exchange.identity();
        request.leaveThread();
        suspended.put(identity, request);
        boolean listening = AsyncRequestListener.listen(context, request, faults, (thread, result, error) -> {
            suspended.remove(identity);
            onComplete.exit(thread, result, error);
        });
        if (!listening) {
            suspended.remove(identity);
        }
        return listening;
    }

    /** @param errorPending whether the container has yet to turn an exception into a response */
    private static void end(ServerRequest request, ServletExchange exchange, boolean errorPending)
            throws ReflectiveOperationException {
        int status = 0;
        try {
            status = errorPending && !exchange.isCommitted() ? SERVER_ERROR : exchange.status();
            noteReportedError(request, exchange);
        } finally {
            request.end(status);
        }
    }
}
