package dev.telltale.internal.agent.ready.vertx;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.code.DeclaredMethod;
import dev.telltale.internal.agent.code.JavaType;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.netty.NettyExchange;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Vert.x gives each request a context of its own, and runs the request's callbacks, timers and blocking code on it. So the
 * context says which request a piece of work belongs to, whichever thread or request has set it off.
 */
public final class VertxIntegration implements WeaveRule {
    public static final Integration INTEGRATION =
            new Integration("vertx", "Vert.x", IntegrationKind.HTTP, setup -> new VertxIntegration().weave(setup));

    private static final String BEGIN_DISPATCH = "beginDispatch";

    /** The first of each pair is for version 4, and the second for version 5. */
    private static final List<String> CONTEXTS =
            List.of("io.vertx.core.impl.ContextInternal", "io.vertx.core.internal.ContextInternal");

    private static final List<String> REQUEST_HANDLERS = List.of(
            "io.vertx.core.http.impl.Http1xServerRequestHandler",
            "io.vertx.core.http.impl.Http1ServerRequestHandler",
            "io.vertx.core.http.impl.http1.Http1ServerRequestHandler");

    /** The classes that run a callback between {@code beginDispatch} and {@code endDispatch}. */
    private static final List<String> DISPATCHERS = List.of(
            CONTEXTS.get(0),
            CONTEXTS.get(1),
            "io.vertx.core.impl.ContextImpl",
            "io.vertx.core.impl.ExecuteBlocking",
            "io.vertx.core.impl.future.FutureBase");

    private static final ThreadSlot<Dispatch> ABOUT_TO_BEGIN = new ThreadSlot<>();

    private static final ReflectiveMethod NETTY_REQUEST = new ReflectiveMethod("nettyRequest", 0);
    private static final ReflectiveField CONTEXT = new ReflectiveField("context");

    private final WeakTable<NettyExchange> exchanges = new WeakTable<>();
    private final EntryHook dispatching = HookAction.hook((thread, self, arguments) -> new Dispatch(thread));

    private VertxIntegration() {}

    private void weave(IntegrationSetup setup) {
        MethodMatchRule rule = VertxRoutes.rule();
        for (String type : CONTEXTS) {
            rule.add(type, HookAction.hook(this::beginsDispatch), BEGIN_DISPATCH + "()");
        }
        for (String type : REQUEST_HANDLERS) {
            rule.add(type, HookAction.hook(this::handles), "handle(Lio/vertx/");
        }
        setup.weave(rule);
        setup.weave(this);
    }

    private @Nullable ExitHook handles(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        NettyExchange exchange = NettyExchange.of(Objects.requireNonNull(NETTY_REQUEST.call(arguments[0])));
        if (exchange == null) {
            return null;
        }
        Object context = Objects.requireNonNull(CONTEXT.get(arguments[0]));
        exchanges.put(context, exchange);
        return exchange.serve(thread);
    }

    /** Work on any other context is no part of the request that has set it off, such as a pool's or an event bus's. */
    private @Nullable ExitHook beginsDispatch(
            @Nullable Object[] thread, @Nullable Object context, @Nullable Object[] arguments) {
        Dispatch dispatch = ABOUT_TO_BEGIN.get(thread);
        if (dispatch != null && context != null) {
            ABOUT_TO_BEGIN.set(thread, null);
            NettyExchange exchange = exchanges.get(context);
            if (exchange != null && !exchange.equals(NettyExchange.current(thread))) {
                dispatch.leave = exchange.serve(thread);
            } else if (exchange == null) {
                dispatch.leave = NettyExchange.setAside(thread);
            }
        }
        return null;
    }

    @Override
    public boolean reachesJdk(String className) {
        return false;
    }

    @Override
    public boolean concerns(JavaType type) {
        int nested = type.name().indexOf('$');
        return type.name().startsWith("io.vertx.core.")
                && DISPATCHERS.contains(nested < 0 ? type.name() : type.name().substring(0, nested));
    }

    @Override
    public @Nullable EntryHook select(JavaType type, DeclaredMethod method) {
        if (!method.name().equals(BEGIN_DISPATCH)) {
            for (AbstractInsnNode instruction : type.body(method).instructions) {
                if (instruction instanceof MethodInsnNode call && call.name.equals(BEGIN_DISPATCH)) {
                    return dispatching;
                }
            }
        }
        return null;
    }

    /**
     * A call of a method that dispatches. The request is left when that method ends, and not in {@code endDispatch}, whose
     * hook would not run if the agent stopped meanwhile.
     */
    private static final class Dispatch implements ExitHook {
        @Nullable
        ExitHook leave;

        Dispatch(@Nullable Object[] thread) {
            ABOUT_TO_BEGIN.set(thread, this);
        }

        @Override
        public void exit(@Nullable Object[] thread, @Nullable Object result, @Nullable Throwable error)
                throws Exception {
            ABOUT_TO_BEGIN.set(thread, null);
            if (leave != null) {
                leave.exit(thread, null, null);
            }
        }
    }
}
