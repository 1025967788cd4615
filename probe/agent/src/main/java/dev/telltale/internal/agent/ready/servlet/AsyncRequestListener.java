package dev.telltale.internal.agent.ready.servlet;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/** An {@code AsyncListener} of either servlet API, which learns how an asynchronous request ends. */
final class AsyncRequestListener implements InvocationHandler {
    private static final ReflectiveMethod ADD_LISTENER = new ReflectiveMethod("addListener", 1);
    private static final ReflectiveMethod CONTEXT = new ReflectiveMethod("getAsyncContext", 0);
    private static final ReflectiveMethod THROWABLE = new ReflectiveMethod("getThrowable", 0);

    private final ServerRequest request;
    private final FaultSwitch faults;
    private final ExitHook onComplete;

    private AsyncRequestListener(ServerRequest request, FaultSwitch faults, ExitHook onComplete) {
        this.request = request;
        this.faults = faults;
        this.onComplete = onComplete;
    }

    /** Returns false if the request has already completed. */
    static boolean listen(Object context, ServerRequest request, FaultSwitch faults, ExitHook onComplete)
            throws ReflectiveOperationException {
        Class<?> api = ADD_LISTENER.of(context).getParameterTypes()[0];
        InvocationHandler handler = new AsyncRequestListener(request, faults, onComplete);
        return add(context, Proxy.newProxyInstance(api.getClassLoader(), new Class<?>[] {api}, handler));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) {
        return switch (method.getName()) {
            case "hashCode" -> System.identityHashCode(proxy);
            case "equals" -> proxy == arguments[0];
            case "toString" -> "Telltale's listener";
            default -> {
                faults.guard((thread, none, noError) -> onEvent(thread, proxy, method.getName(), arguments[0]))
                        .accept(null, null);
                yield null;
            }
        };
    }

    private void onEvent(@Nullable Object[] thread, Object proxy, String name, Object event) throws Exception {
        switch (name) {
            case "onComplete" -> onComplete.exit(thread, null, null);
            case "onTimeout" -> request.timedOut();
            case "onError" -> {
                if (THROWABLE.call(event) instanceof Throwable error) {
                    request.caught(error);
                }
            }
            // A new asynchronous cycle drops the listeners of the last one.
            case "onStartAsync" -> add(CONTEXT.call(event), proxy);
            default -> {}
        }
    }

    private static boolean add(@Nullable Object context, Object listener) throws ReflectiveOperationException {
        try {
            ADD_LISTENER.call(context, listener);
            return true;
        } catch (InvocationTargetException completed) {
            return false;
        }
    }
}
