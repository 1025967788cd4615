package dev.telltale.internal.agent.ready.netty;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A request's span runs from when Netty has decoded its head until the last part of its response is encoded. It hooks the
 * pipeline and adds no handler, so it covers connections that were opened before the attach.
 */
public final class NettyServerIntegration {
    public static final Integration INTEGRATION = new Integration(
            "netty", "Netty", IntegrationKind.HTTP, setup -> new NettyServerIntegration(setup).weave(setup));

    private static final String CONTEXT = "io.netty.channel.AbstractChannelHandlerContext";

    private static final ReflectiveMethod CHANNEL = new ReflectiveMethod("channel", 0);
    private static final ReflectiveMethod HANDLER = new ReflectiveMethod("handler", 0);

    private final HttpServerSpans spans;
    private final WeakTable<NettyConnection> connections = new WeakTable<>();

    private NettyServerIntegration(IntegrationSetup setup) {
        spans = new HttpServerSpans(setup);
    }

    private void weave(IntegrationSetup setup) {
        setup.onStop(NettyExchange::abandonAll);
        setup.weave(new MethodMatchRule()
                .add(
                        CONTEXT,
                        HookAction.spanHook(spans.type(), this::passesOn),
                        "fireChannelRead(Ljava/lang/Object;)Lio/netty/channel/ChannelHandlerContext;")
                .add(
                        CONTEXT,
                        HookAction.hook(NettyServerIntegration::fails),
                        "invokeExceptionCaught(Ljava/lang/Throwable;")
                .add(
                        "io.netty.channel.DefaultChannelPipeline",
                        HookAction.hook(this::closes),
                        "fireChannelInactive()Lio/netty/channel/ChannelPipeline;")
                .add(
                        "io.netty.handler.codec.http.HttpObjectEncoder",
                        HookAction.hook(this::encodes),
                        "encode(Lio/netty/channel/ChannelHandlerContext;Ljava/lang/Object;"));
    }

    /** One handler gives a message to the next. A handler may hold a pipelined request back, and pass it on later. */
    private @Nullable ExitHook passesOn(
            @Nullable Object[] thread, @Nullable Object context, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object message = arguments[0];
        if (message == null || !NettyMessages.isRequestOrContent(message)) {
            return null;
        }
        boolean head = NettyMessages.isRequest(message);
        NettyExchange current = NettyExchange.current(thread);
        if (current != null && (!head || current.isOf(message))) {
            return null;
        }
        Object channel = Objects.requireNonNull(CHANNEL.call(context));
        NettyConnection connection = connections.get(channel);
        NettyExchange exchange;
        if (head && NettyMessages.isRequestDecoder(HANDLER.call(context))) {
            exchange = begin(channel, connection, message);
        } else if (connection == null) {
            return null;
        } else {
            exchange = head ? connection.dispatch(message) : connection.receiver(HANDLER.call(context));
        }
        return exchange == null ? null : exchange.serve(thread);
    }

    private @Nullable NettyExchange begin(Object channel, @Nullable NettyConnection known, Object request)
            throws ReflectiveOperationException {
        NettyConnection connection = known;
        if (connection == null) {
            connection = new NettyConnection();
            connections.put(channel, connection);
        }
        return NettyMessages.isUnreadable(request) ? null : connection.add(spans, request);
    }

    private @Nullable ExitHook encodes(
            @Nullable Object[] thread, @Nullable Object encoder, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object message = arguments[1];
        if (message == null || !NettyMessages.isResponseOrLast(message)) {
            return null;
        }
        NettyConnection connection = connections.get(Objects.requireNonNull(CHANNEL.call(arguments[0])));
        if (connection != null) {
            connection.sent(message);
        }
        return null;
    }

    /** The requests end afterwards, when the framework has cancelled their work. */
    private @Nullable ExitHook closes(
            @Nullable Object[] thread, @Nullable Object pipeline, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        NettyConnection connection = connections.remove(Objects.requireNonNull(CHANNEL.call(pipeline)));
        return connection == null ? null : (same, result, error) -> connection.closed();
    }

    /** Netty catches what a handler throws, and passes it down the pipeline. */
    private static @Nullable ExitHook fails(
            @Nullable Object[] thread, @Nullable Object context, @Nullable Object[] arguments) {
        NettyExchange exchange = NettyExchange.current(thread);
        if (exchange != null && arguments[0] instanceof Throwable error) {
            exchange.request().threw(error);
        }
        return null;
    }
}
