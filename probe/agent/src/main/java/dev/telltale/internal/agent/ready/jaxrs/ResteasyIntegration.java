package dev.telltale.internal.agent.ready.jaxrs;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.lang.ref.WeakReference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** RESTEasy 4 and later. It keeps no list of matched templates, so the route grows with each locator that is called. */
public final class ResteasyIntegration {
    public static final Integration INTEGRATION =
            new Integration("resteasy", "RESTEasy", IntegrationKind.HTTP, ResteasyIntegration::install);

    private static final String PACKAGE = "org.jboss.resteasy.core.";
    private static final ThreadSlot<String> ROUTE_OF_LOCATORS = new ThreadSlot<>();
    private static final ReflectiveField METHOD = new ReflectiveField("method");
    private static final ReflectiveMethod URI_INFO = new ReflectiveMethod("getUri", 0);
    private static final ReflectiveMethod PATH = new ReflectiveMethod("getPath", 0);
    private static final ReflectiveMethod PATH_WITH_CLASS = new ReflectiveMethod("getFullpath", 0);

    /** By RESTEasy's request. A suspended request may fail on any thread. */
    private final WeakTable<WeakReference<ServerRequest>> requests = new WeakTable<>();

    private ResteasyIntegration() {}

    private static void install(IntegrationSetup setup) {
        ResteasyIntegration hooks = new ResteasyIntegration();
        setup.weave(new MethodMatchRule()
                .add(
                        PACKAGE + "ResourceLocatorInvoker",
                        HookAction.hook(ResteasyIntegration::locate),
                        "invokeOnTargetObject(")
                .add(PACKAGE + "ResourceMethodInvoker", HookAction.hook(hooks::invoke), "invokeOnTarget(")
                .add(PACKAGE + "ExceptionHandler", HookAction.hook(hooks::fail), "handleException("));
    }

    private static @Nullable ExitHook locate(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        if (ServerRequest.current(thread) == null) {
            return null;
        }
        String outer = ROUTE_OF_LOCATORS.get(thread);
        ROUTE_OF_LOCATORS.set(thread, route(outer, self, arguments[0]));
        return (same, result, error) -> ROUTE_OF_LOCATORS.set(thread, outer);
    }

    private @Nullable ExitHook invoke(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        ServerRequest request = ServerRequest.current(thread);
        Object key = arguments[0];
        if (request != null && key != null) {
            ResourceTemplates.setRoute(request, route(ROUTE_OF_LOCATORS.get(thread), self, key));
            requests.put(key, new WeakReference<>(request));
        }
        return null;
    }

    /** The {@code @Path} on the class of a sub-resource plays no part. */
    private static String route(@Nullable String locators, @Nullable Object invoker, @Nullable Object request)
            throws ReflectiveOperationException {
        Object template = (locators == null ? PATH_WITH_CLASS : PATH).call(METHOD.get(invoker));
        return ResourceTemplates.append(
                locators == null ? ResourceTemplates.base(URI_INFO.call(request)) : locators,
                Objects.toString(template, ""));
    }

    private @Nullable ExitHook fail(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        Object key = arguments[0];
        WeakReference<ServerRequest> known = key == null ? null : requests.get(key);
        ServerRequest request = known != null ? known.get() : ServerRequest.current(thread);
        if (request != null && arguments[1] instanceof Throwable error) {
            request.caught(error);
        }
        return null;
    }
}
