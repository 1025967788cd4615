package dev.telltale.internal.agent.ready.springmvc;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.HttpAddresses;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import org.jspecify.annotations.Nullable;

/** Adds to the servlet's span: the route, an exception that a handler turns into a response, and event streams. */
public final class SpringMvcIntegration {
    public static final Integration INTEGRATION =
            new Integration("spring-mvc", "Spring MVC", IntegrationKind.HTTP, SpringMvcIntegration::install);

    private static final String PACKAGE = "org.springframework.web.servlet.";
    private static final String BEST_PATTERN = PACKAGE + "HandlerMapping.bestMatchingPattern";
    private static final ReflectiveMethod ATTRIBUTE = new ReflectiveMethod("getAttribute", 1);
    private static final ReflectiveMethod CONTEXT_PATH = new ReflectiveMethod("getContextPath", 0);

    private SpringMvcIntegration() {}

    private static void install(IntegrationSetup setup) {
        setup.weave(new MethodMatchRule()
                .add(PACKAGE + "DispatcherServlet", HookAction.hook(SpringMvcIntegration::findsHandler), "getHandler(")
                .add(
                        PACKAGE + "DispatcherServlet",
                        HookAction.hook(SpringMvcIntegration::handlesException),
                        "processHandlerException(")
                .add(
                        PACKAGE + "mvc.method.annotation.SseEmitter",
                        HookAction.hook(SpringMvcIntegration::startsStream),
                        "extendResponse("));
    }

    private static @Nullable ExitHook findsHandler(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        ServerRequest request = ServerRequest.current(thread);
        return request == null ? null : (same, handler, error) -> readRoute(request, arguments[0]);
    }

    private static void readRoute(ServerRequest request, @Nullable Object servletRequest)
            throws ReflectiveOperationException {
        if (ATTRIBUTE.call(servletRequest, BEST_PATTERN) instanceof String pattern) {
            String context = CONTEXT_PATH.call(servletRequest) instanceof String path ? HttpAddresses.path(path) : "";
            String route = context.isEmpty() ? pattern : context + pattern;
            request.route(route.isEmpty() ? "/" : route);
        }
    }

    private static @Nullable ExitHook handlesException(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        ServerRequest request = ServerRequest.current(thread);
        if (request != null && arguments[arguments.length - 1] instanceof Throwable error) {
            request.caught(error);
        }
        return null;
    }

    /** Spring sets the content type only with the first event, which may come much later. */
    private static @Nullable ExitHook startsStream(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        ServerRequest request = ServerRequest.current(thread);
        if (request != null) {
            request.markStream();
        }
        return null;
    }
}
