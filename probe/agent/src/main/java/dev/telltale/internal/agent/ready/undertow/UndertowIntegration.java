package dev.telltale.internal.agent.ready.undertow;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.http.HandledRequests;
import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.integration.UnknownVersionException;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Undertow runs a request's first handler, and each one that it is dispatched to, through the same method. */
public final class UndertowIntegration {
    public static final Integration INTEGRATION = new Integration(
            "undertow", "Undertow", IntegrationKind.HTTP, setup -> new UndertowIntegration(setup).weave(setup));

    private static final String PACKAGE = "io.undertow.server.";
    private static final List<String> NAME = List.of("java.lang.String");

    private static final ReflectiveMethod METHOD = new ReflectiveMethod("getRequestMethod", 0);
    private static final ReflectiveMethod TARGET = new ReflectiveMethod("getRequestURI", 0);
    private static final ReflectiveMethod REQUEST_HEADERS = new ReflectiveMethod("getRequestHeaders", 0);
    private static final ReflectiveMethod RESPONSE_HEADERS = new ReflectiveMethod("getResponseHeaders", 0);
    private static final ReflectiveMethod VALUES = new ReflectiveMethod("get", NAME);
    private static final ReflectiveMethod STATUS = new ReflectiveMethod("getStatusCode", 0);
    private static final ReflectiveMethod IS_STARTED = new ReflectiveMethod("isResponseStarted", 0);
    private static final ReflectiveMethod DISPATCH_TASK = new ReflectiveMethod("getDispatchTask", 0);
    private static final ReflectiveMethod DISPATCH_EXECUTOR = new ReflectiveMethod("getDispatchExecutor", 0);
    private static final ReflectiveMethod ATTACHMENT = new ReflectiveMethod("getAttachment", 1);
    private static final ReflectiveMethod CONNECTION = new ReflectiveMethod("getConnection", 0);
    private static final ReflectiveMethod IS_OPEN = new ReflectiveMethod("isOpen", 0);

    /** By the exchange's class: the attachment keys of an exception that reached the server, and of one that was handled. */
    private static final ClassValue<List<Object>> ERROR_KEYS = new ClassValue<>() {
        @Override
        protected List<Object> computeValue(Class<?> type) {
            return List.of(
                    constant(type, "DefaultResponseListener", "EXCEPTION"),
                    constant(type, "handlers.ExceptionHandler", "THROWABLE"));
        }
    };

    private final HttpServerSpans spans;
    private final HandledRequests requests;
    private final FaultSwitch faults;

    private UndertowIntegration(IntegrationSetup setup) {
        spans = new HttpServerSpans(setup);
        faults = setup.faults();
        requests = new HandledRequests(setup.faults());
    }

    private void weave(IntegrationSetup setup) {
        setup.weave(new MethodMatchRule()
                .add(PACKAGE + "Connectors", HookAction.spanHook(spans.type(), this::handle), "executeRootHandler(")
                .add(
                        PACKAGE + "HttpServerExchange",
                        HookAction.replacingHook(null, 2, this::dispatch),
                        "dispatch(Ljava/util/concurrent/Executor;Ljava/lang/Runnable;")
                .add(PACKAGE + "HttpServerExchange", HookAction.hook(this::complete), "terminateResponse(")
                .addIfPresent(
                        PACKAGE + "HttpServerExchange",
                        HookAction.hook(this::complete),
                        "invokeExchangeCompleteListeners("));
    }

    private @Nullable ExitHook handle(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object exchange = arguments[1];
        if (exchange == null || requests.get(exchange) != null) {
            return requests.resume(thread, exchange);
        } else if (DISPATCH_TASK.call(exchange) != null || Boolean.TRUE.equals(IS_STARTED.call(exchange))) {
            // The request began before the spans went on, or has already ended.
            return null;
        }
        ServerRequest request = spans.begin(
                String.valueOf(METHOD.call(exchange)),
                path(String.valueOf(TARGET.call(exchange))),
                name -> header(REQUEST_HEADERS.call(exchange), name),
                () -> contentType(exchange));
        return requests.add(
                thread, exchange, request, () -> Boolean.TRUE.equals(IS_OPEN.call(CONNECTION.call(exchange))));
    }

    /** A plain task does not go through the root handler. Only Undertow's own pool is sure to take a wrapped one. */
    private @Nullable ExitHook dispatch(
            @Nullable Object[] thread, @Nullable Object exchange, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (arguments[1] instanceof Runnable task
                && !task.getClass().getName().startsWith(PACKAGE + "HttpServerExchange")
                && requests.get(exchange) != null) {
            Object executor = arguments[0] != null ? arguments[0] : DISPATCH_EXECUTOR.call(exchange);
            if (executor == null || executor.getClass().getName().startsWith("org.xnio.")) {
                arguments[1] = (Runnable) () -> runInside(exchange, task);
            }
        }
        return null;
    }

    private void runInside(@Nullable Object exchange, Runnable task) {
        List<@Nullable ExitHook> atExit = new ArrayList<>(1);
        faults.guard((thread, none, noError) -> atExit.add(requests.resume(thread, exchange)))
                .accept(null, null);
        try {
            task.run();
        } finally {
            for (ExitHook hook : atExit) {
                if (hook != null) {
                    faults.guard(hook).accept(null, null);
                }
            }
        }
    }

    private @Nullable ExitHook complete(
            @Nullable Object[] thread, @Nullable Object exchange, @Nullable Object[] arguments) throws Exception {
        if (exchange != null) {
            requests.complete(thread, exchange, request -> {
                List<Object> keys = ERROR_KEYS.get(exchange.getClass());
                if (ATTACHMENT.call(exchange, keys.get(0)) instanceof Throwable error) {
                    request.threw(error);
                }
                if (ATTACHMENT.call(exchange, keys.get(1)) instanceof Throwable error) {
                    request.caught(error);
                }
                return STATUS.call(exchange) instanceof Integer status ? status : 0;
            });
        }
        return null;
    }

    /** A request to a proxy names the host too. */
    private static String path(String target) {
        int scheme = target.startsWith("/") ? -1 : target.indexOf("://");
        int start = scheme < 0 ? 0 : target.indexOf('/', scheme + "://".length());
        return start < 0 ? "/" : target.substring(start);
    }

    private static @Nullable String contentType(Object exchange) throws ReflectiveOperationException {
        try {
            return Boolean.TRUE.equals(IS_STARTED.call(exchange))
                    ? header(RESPONSE_HEADERS.call(exchange), "Content-Type")
                    : null;
        } catch (InvocationTargetException | IndexOutOfBoundsException changedMeanwhile) {
            return null;
        }
    }

    private static @Nullable String header(@Nullable Object headers, String name) throws ReflectiveOperationException {
        String joined = null;
        if (VALUES.call(headers, name) instanceof List<?> values) {
            for (int i = 0; i < values.size(); i++) {
                joined = (joined == null ? "" : joined + ",") + values.get(i);
            }
        }
        return joined;
    }

    private static Object constant(Class<?> neighbour, String type, String field) {
        try {
            return Class.forName(PACKAGE + type, true, neighbour.getClassLoader())
                    .getField(field)
                    .get(null);
        } catch (ReflectiveOperationException missing) {
            throw new UnknownVersionException(PACKAGE + type + " has no field " + field);
        }
    }
}
