package dev.telltale.internal.agent.ready.jaxrs;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Jersey 2 and later. */
public final class JerseyIntegration {
    public static final Integration INTEGRATION =
            new Integration("jersey", "Jersey", IntegrationKind.HTTP, JerseyIntegration::install);

    private static final String PACKAGE = "org.glassfish.jersey.server.";
    private static final ReflectiveMethod URI_INFO = new ReflectiveMethod("routingContext", 0);
    private static final ReflectiveMethod MATCHED_METHOD = new ReflectiveMethod("getMatchedResourceMethod", 0);
    private static final ReflectiveMethod TEMPLATES = new ReflectiveMethod("getMatchedTemplates", 0);
    private static final ReflectiveMethod TEXT = new ReflectiveMethod("getTemplate", 0);
    private static final ReflectiveField RESPONDER = new ReflectiveField("responder");
    private static final ReflectiveField CONTEXT = new ReflectiveField("processingContext");

    /** By Jersey's context of a request. A suspended request may fail on any thread. */
    private final WeakTable<WeakReference<ServerRequest>> suspended = new WeakTable<>();

    private JerseyIntegration() {}

    private static void install(IntegrationSetup setup) {
        JerseyIntegration hooks = new JerseyIntegration();
        setup.weave(new MethodMatchRule()
                .add(
                        PACKAGE + "internal.routing.RoutingStage",
                        HookAction.hook(JerseyIntegration::route),
                        "apply(Lorg/glassfish/")
                .add(PACKAGE + "ServerRuntime$AsyncResponder", HookAction.hook(hooks::suspend), "suspend(")
                .add(
                        PACKAGE + "ServerRuntime$Responder",
                        HookAction.hook(hooks::fail),
                        "process(Ljava/lang/Throwable;"));
    }

    private static @Nullable ExitHook route(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        ServerRequest request = ServerRequest.current(thread);
        return request == null ? null : (same, result, error) -> readRoute(request, URI_INFO.call(arguments[0]));
    }

    private static void readRoute(ServerRequest request, @Nullable Object uriInfo) throws ReflectiveOperationException {
        if (MATCHED_METHOD.call(uriInfo) != null && TEMPLATES.call(uriInfo) instanceof List<?> innermostFirst) {
            String route = ResourceTemplates.base(uriInfo);
            for (int i = innermostFirst.size() - 1; i >= 0; i--) {
                route = ResourceTemplates.append(route, String.valueOf(TEXT.call(innermostFirst.get(i))));
            }
            ResourceTemplates.setRoute(request, route);
        }
    }

    private @Nullable ExitHook suspend(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        ServerRequest request = ServerRequest.current(thread);
        Object context = request == null ? null : CONTEXT.get(RESPONDER.get(self));
        if (context != null) {
            suspended.put(context, new WeakReference<>(request));
        }
        return null;
    }

    private @Nullable ExitHook fail(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object context = CONTEXT.get(self);
        WeakReference<ServerRequest> known = context == null ? null : suspended.get(context);
        ServerRequest request = known != null ? known.get() : ServerRequest.current(thread);
        if (request != null && arguments[0] instanceof Throwable error) {
            request.caught(error);
        }
        return null;
    }
}
