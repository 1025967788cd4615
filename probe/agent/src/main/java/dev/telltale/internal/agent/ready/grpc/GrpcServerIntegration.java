package dev.telltale.internal.agent.ready.grpc;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.TraceHeaders;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.span.LiveSpan;
import org.jspecify.annotations.Nullable;

/** A span runs from a call's headers to its status, so it includes the wait for a thread and the interceptors. */
public final class GrpcServerIntegration {
    public static final Integration INTEGRATION = new Integration(
            "grpc-server", "gRPC server", IntegrationKind.HTTP, setup -> new GrpcServerIntegration(setup).weave());

    private static final String PACKAGE = "io.grpc.internal.";
    private static final String TRANSPORT_LISTENER = PACKAGE + "ServerImpl$ServerTransportListenerImpl";
    private static final String STATUS = "(Lio/grpc/Status;";

    private static final ReflectiveField CALL = new ReflectiveField("call");
    private static final ReflectiveField STREAM = new ReflectiveField("stream");
    private static final ReflectiveMethod DESCRIPTOR = new ReflectiveMethod("getMethodDescriptor", 0);

    private final IntegrationSetup setup;
    private final GrpcSpans spans;
    /** By the transport's stream. */
    private final WeakTable<GrpcCall> calls = new WeakTable<>();

    private GrpcServerIntegration(IntegrationSetup setup) {
        this.setup = setup;
        spans = new GrpcSpans(setup, "grpc.server.call", "A gRPC call that this program served");
        spans.type().describeMetadata("route", "The service and method, such as shop.Cart/Add");
    }

    private void weave() {
        setup.weave(new MethodMatchRule()
                .add(TRANSPORT_LISTENER, HookAction.spanHook(spans.type(), this::begin), "streamCreated(")
                .add(TRANSPORT_LISTENER, HookAction.hook(this::start), "startWrappedCall(")
                .add(
                        PACKAGE + "ServerCallImpl$ServerStreamListenerImpl",
                        HookAction.hook((thread, self, arguments) -> handle(find(STREAM.get(CALL.get(self))))),
                        "messagesAvailable(",
                        "halfClosed(",
                        "onReady(")
                .add(
                        PACKAGE + "ServerStream",
                        HookAction.hook((thread, self, arguments) -> close(thread, self, arguments[0])),
                        "close" + STATUS,
                        "cancel" + STATUS)
                .add(
                        PACKAGE + "ServerImpl$JumpToApplicationThreadServerStreamListener",
                        HookAction.hook((thread, self, arguments) -> close(thread, STREAM.get(self), arguments[0])),
                        "closed" + STATUS));
    }

    private @Nullable ExitHook begin(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object stream = arguments[0];
        Object headers = arguments[2];
        if (stream == null || headers == null) {
            return null;
        }
        SpanLink caller = TraceHeaders.caller(name -> GrpcHeaders.get(headers, name), setup.propagates());
        LiveSpan span = spans.type()
                .newSpan()
                .with("route", String.valueOf(arguments[1]))
                .link(caller != null ? caller : SpanLink.to(null))
                .startAsync();
        calls.put(stream, spans.add(span));
        // An in-process transport gets here on the client's thread, whose span the server's tasks must not follow.
        SpanLink outside = SpanLink.to(null).enter();
        return (same, result, error) -> outside.exit();
    }

    private @Nullable ExitHook start(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object serverCall = CALL.get(arguments[1]);
        GrpcCall call = find(STREAM.get(serverCall));
        if (call != null && GrpcCall.isStreaming(DESCRIPTOR.call(serverCall))) {
            spans.watchStream(call);
        }
        return handle(call);
    }

    /** Without a span, the handler is in none: its thread may have been given the task inside another call. */
    private static ExitHook handle(@Nullable GrpcCall call) {
        ExitHook exit = call == null ? null : call.handling();
        if (exit != null) {
            return exit;
        }
        SpanLink outside = SpanLink.to(null).enter();
        return (thread, result, error) -> outside.exit();
    }

    private @Nullable ExitHook close(@Nullable Object[] thread, @Nullable Object stream, @Nullable Object status)
            throws Exception {
        GrpcCall call = find(stream);
        if (call != null && status != null && !call.isEnded()) {
            call.close(thread, status);
        }
        return null;
    }

    private @Nullable GrpcCall find(@Nullable Object stream) {
        return stream == null ? null : calls.get(stream);
    }
}
