package dev.telltale.internal.agent.ready.servlet;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.agent.ready.integration.WeakTable;
import org.jspecify.annotations.Nullable;

/** The first filter or servlet that a request meets, in each of its dispatches. */
final class ServletHook extends ReadySite {
    private static final int SERVER_ERROR = 500;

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
        if (ServerRequest.current(thread) != null || !type.enabled() || arguments[0] == null || arguments[1] == null) {
            return null;
        }
        ServletExchange exchange = new ServletExchange(arguments[0], arguments[1]);
        // An error page, or the second half of an asynchronous request, is not another request.
        return switch (exchange.isHttp() ? exchange.dispatch() : "") {
            case "REQUEST" -> begin(thread, exchange);
            case "ASYNC" -> resume(thread, exchange);
            default -> null;
        };
    }

    private ExitHook begin(@Nullable Object[] thread, ServletExchange exchange) throws ReflectiveOperationException {
        ServerRequest request =
                spans.begin(exchange.method(), exchange.path(), exchange::header, exchange::contentType);
        return unwrapping(request.serving(thread, (same, result, error) -> {
            boolean endsLater = false;
            try {
                endsLater = suspend(request, exchange)
                        || TomcatHostHook.runAfterErrorPage(thread, (any, none, late) -> end(request, exchange, false));
            } finally {
                if (!endsLater) {
                    end(request, exchange, error != null);
                }
            }
        }));
    }

    private @Nullable ExitHook resume(@Nullable Object[] thread, ServletExchange exchange)
            throws ReflectiveOperationException {
        ServerRequest request = suspended.get(exchange.identity());
        return request == null ? null : unwrapping(request.resume(thread, (same, result, error) -> {}));
    }

    /** Returns whether the request is asynchronous, and will be ended by the container's callback. */
    private boolean suspend(ServerRequest request, ServletExchange exchange) throws ReflectiveOperationException {
        Object context = exchange.asyncContext();
        if (context == null) {
            return false;
        }
        Object identity = exchange.identity();
        request.leaveThread();
        suspended.put(identity, request);
        boolean listening = AsyncRequestListener.listen(context, request, faults, (thread, result, error) -> {
            suspended.remove(identity);
            end(request, exchange, false);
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
            Throwable reported = status >= SERVER_ERROR ? exchange.reportedError() : null;
            if (reported != null) {
                request.caught(cause(reported));
            }
        } finally {
            request.end(status);
        }
    }

    private static ExitHook unwrapping(ExitHook hook) {
        return (thread, result, error) -> hook.exit(thread, result, error == null ? null : cause(error));
    }

    /** Frameworks wrap the application's exception in a {@code ServletException}, which says nothing of its own. */
    private static Throwable cause(Throwable error) {
        Throwable cause = error.getClass().getName().endsWith("ServletException") ? error.getCause() : null;
        return cause != null ? cause : error;
    }
}
