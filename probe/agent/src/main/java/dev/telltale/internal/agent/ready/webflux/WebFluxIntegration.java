package dev.telltale.internal.agent.ready.webflux;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.HttpAddresses;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Adds to the server's span: the route, and an exception that a handler turns into a response. Both become known on any
 * thread, so they are found by the exchange's attributes, which its decorators share, and read when the request ends.
 */
public final class WebFluxIntegration {
    public static final Integration INTEGRATION = new Integration(
            "spring-webflux", "Spring WebFlux", IntegrationKind.HTTP, setup -> new WebFluxIntegration().weave(setup));

    private static final String WEB = "org.springframework.web.";
    private static final String ADAPTER = WEB + "server.adapter.HttpWebHandlerAdapter";
    private static final String ANNOTATED_PATTERN = WEB + "reactive.HandlerMapping.bestMatchingPattern";
    private static final String FUNCTIONAL_PATTERN = WEB + "reactive.function.server.RouterFunctions.matchingPattern";

    private static final ReflectiveMethod ATTRIBUTES = new ReflectiveMethod("getAttributes", 0);
    private static final ReflectiveMethod PATH = new ReflectiveMethod("getPath", 0);
    private static final ReflectiveMethod CONTEXT_PATH = new ReflectiveMethod("contextPath", 0);
    private static final ReflectiveMethod VALUE = new ReflectiveMethod("value", 0);

    private final WeakTable<Throwable> failures = new WeakTable<>();

    private WebFluxIntegration() {}

    private void weave(IntegrationSetup setup) {
        EntryHook handlesException = HookAction.hook(this::handlesException);
        setup.weave(new MethodMatchRule()
                .add(ADAPTER, HookAction.hook(this::createsExchange), "createExchange(")
                .add(ADAPTER, handlesException, "handleUnresolvedError(")
                .add(WEB + "server.WebExceptionHandler", handlesException, "handle(")
                .add(
                        WEB + "reactive.result.method.annotation.RequestMappingHandlerAdapter",
                        handlesException,
                        "handleException("));
    }

    private @Nullable ExitHook createsExchange(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        ServerRequest request = ServerRequest.current(thread);
        if (request == null) {
            return null;
        }
        return (same, exchange, error) -> {
            if (exchange != null && ATTRIBUTES.call(exchange) instanceof Map<?, ?> attributes) {
                String context = String.valueOf(VALUE.call(CONTEXT_PATH.call(PATH.call(arguments[0]))));
                request.beforeEnd(() -> describe(request, context, attributes));
            }
        };
    }

    private void describe(ServerRequest request, String context, Map<?, ?> attributes) {
        Object pattern = attributes.get(ANNOTATED_PATTERN);
        pattern = pattern != null ? pattern : attributes.get(FUNCTIONAL_PATTERN);
        // Spring Boot's handler of static files matches every path.
        if (pattern != null && !pattern.toString().equals("/**")) {
            String route = context.isEmpty() ? pattern.toString() : HttpAddresses.path(context) + pattern;
            request.route(route.isEmpty() ? "/" : route);
        }
        Throwable failure = failures.remove(attributes);
        if (failure != null) {
            request.caught(failure);
        }
    }

    /** Versions differ in the order of the arguments. */
    private @Nullable ExitHook handlesException(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Throwable failure = null;
        Object attributes = null;
        for (Object argument : arguments) {
            if (argument instanceof Throwable error) {
                failure = error;
            } else if (attributes == null && ATTRIBUTES.existsOn(argument)) {
                attributes = ATTRIBUTES.call(argument);
            }
        }
        if (failure != null && attributes != null && failures.get(attributes) == null) {
            failures.put(attributes, failure);
        }
        return null;
    }
}
