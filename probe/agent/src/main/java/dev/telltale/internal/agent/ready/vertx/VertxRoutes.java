package dev.telltale.internal.agent.ready.vertx;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.netty.NettyExchange;
import org.jspecify.annotations.Nullable;

/** Takes the route and the cause of a failure from Vert.x Web's router. */
final class VertxRoutes {
    private static final String PACKAGE = "io.vertx.ext.web.impl.";

    private static final ReflectiveMethod PATH = new ReflectiveMethod("getPath", 0);
    private static final ReflectiveMethod IS_EXACT = new ReflectiveMethod("isExactPath", 0);
    private static final ReflectiveMethod MOUNT_POINT = new ReflectiveMethod("mountPoint", 0);

    private VertxRoutes() {}

    static MethodMatchRule rule() {
        return new MethodMatchRule()
                .add(PACKAGE + "RouteState", HookAction.hook(VertxRoutes::matches), "handleContext(")
                .add(PACKAGE + "RoutingContextImpl", HookAction.hook(VertxRoutes::fails), "fail(");
    }

    /** A route that ends in a wildcard is mostly a filter or a mount point, and names no endpoint. */
    private static @Nullable ExitHook matches(
            @Nullable Object[] thread, @Nullable Object route, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        NettyExchange exchange = NettyExchange.current(thread);
        if (exchange != null && PATH.call(route) instanceof String path && Boolean.TRUE.equals(IS_EXACT.call(route))) {
            String mount = MOUNT_POINT.call(arguments[0]) instanceof String point ? point : "";
            exchange.request().route(mount.endsWith("/") ? mount + path.substring(1) : mount + path);
        }
        return null;
    }

    private static @Nullable ExitHook fails(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        NettyExchange exchange = NettyExchange.current(thread);
        if (exchange != null && arguments[arguments.length - 1] instanceof Throwable error) {
            exchange.request().caught(error);
        }
        return null;
    }
}
