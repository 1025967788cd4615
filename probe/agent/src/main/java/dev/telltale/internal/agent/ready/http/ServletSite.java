package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.ReadySite;
import dev.telltale.internal.agent.ready.integration.ReflectiveMethod;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** The first filter or servlet that a request meets. */
final class ServletSite extends ReadySite {
    private static final int SERVER_ERROR = 500;

    private static final ReflectiveMethod DISPATCH = new ReflectiveMethod("getDispatcherType", 0);
    private static final ReflectiveMethod METHOD = new ReflectiveMethod("getMethod", 0);
    private static final ReflectiveMethod URI = new ReflectiveMethod("getRequestURI", 0);
    private static final ReflectiveMethod HEADER = new ReflectiveMethod("getHeader", 1);
    private static final ReflectiveMethod STATUS = new ReflectiveMethod("getStatus", 0);
    private static final ReflectiveMethod COMMITTED = new ReflectiveMethod("isCommitted", 0);
    private static final ReflectiveMethod IS_ASYNC = new ReflectiveMethod("isAsyncStarted", 0);
    private static final ReflectiveMethod ASYNC_CONTEXT = new ReflectiveMethod("getAsyncContext", 0);
    private static final ReflectiveMethod ADD_LISTENER = new ReflectiveMethod("addListener", 1);

    ServletSite(SpanHandle type) {
        super(type);
    }

    @Override
    protected @Nullable ExitHook enter(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (HttpServers.SERVING.get(thread) != null || !type.enabled() || !METHOD.existsOn(arguments[0])) {
            return null;
        }
        Object request = arguments[0];
        Object response = arguments[1];
        // An error page, or the second half of an asynchronous request, is not another request.
        if (DISPATCH.call(request) instanceof Enum<?> dispatch
                && !dispatch.name().equals("REQUEST")) {
            return null;
        }
        LiveSpan span = type.newSpan()
                .traceparent((String) HEADER.call(request, "traceparent"))
                .with("method", METHOD.call(request))
                .with("path", withoutSession((String) URI.call(request)))
                .start();
        ExitHook exit = (same, result, error) -> {
            HttpServers.SERVING.set(thread, null);
            boolean handedOn = false;
            try {
                handedOn =
                        error == null && Boolean.TRUE.equals(IS_ASYNC.call(request)) && await(span, request, response);
            } finally {
                if (!handedOn) {
                    end(span, response, error);
                }
            }
        };
        HttpServers.SERVING.set(thread, exit);
        return exit;
    }

    /** A path parameter can hold a session's id. */
    private static @Nullable String withoutSession(@Nullable String path) {
        return path == null || path.indexOf(';') < 0 ? path : path.replaceAll(";[^/]*", "");
    }

    private static void end(LiveSpan span, @Nullable Object response, @Nullable Throwable error)
            throws ReflectiveOperationException {
        try {
            boolean containerAnswers = error != null && !Boolean.TRUE.equals(COMMITTED.call(response));
            span.with("status", containerAnswers ? (Object) SERVER_ERROR : STATUS.call(response));
        } finally {
            span.endAt(error, System.nanoTime());
        }
    }

    private static boolean await(LiveSpan span, @Nullable Object request, @Nullable Object response)
            throws ReflectiveOperationException {
        Object context = ASYNC_CONTEXT.call(request);
        Method add = context == null ? null : ADD_LISTENER.of(context);
        if (add == null) {
            return false;
        }
        Class<?> listener = add.getParameterTypes()[0];
        InvocationHandler onEvent = (proxy, method, event) -> {
            switch (method.getName()) {
                case "onComplete" -> guarded((thread, none, noError) -> end(span, response, null));
                case "onStartAsync" ->
                    guarded((thread, none, noError) -> ADD_LISTENER.call(
                            event[0].getClass().getMethod("getAsyncContext").invoke(event[0]), proxy));
                default -> {
                    return asObject(proxy, method, event);
                }
            }
            return null;
        };
        span.leaveThread();
        add.invoke(context, Proxy.newProxyInstance(listener.getClassLoader(), new Class<?>[] {listener}, onEvent));
        return true;
    }

    private static void guarded(ExitHook action) {
        action.accept(null, null);
    }

    private static @Nullable Object asObject(Object proxy, Method method, Object[] arguments) {
        return switch (method.getName()) {
            case "hashCode" -> System.identityHashCode(proxy);
            case "equals" -> proxy == arguments[0];
            case "toString" -> "Telltale's listener";
            default -> null;
        };
    }
}
