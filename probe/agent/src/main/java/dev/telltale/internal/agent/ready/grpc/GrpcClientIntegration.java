package dev.telltale.internal.agent.ready.grpc;

import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.HttpAddresses;
import dev.telltale.internal.agent.ready.http.TraceHeaders;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.sample.CallSites;
import dev.telltale.internal.span.LiveSpan;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** A span covers the call that the channel makes after the program's interceptors, with its connecting and its retries. */
public final class GrpcClientIntegration {
    public static final Integration INTEGRATION = new Integration(
            "grpc-client", "gRPC client", IntegrationKind.CLIENT, setup -> new GrpcClientIntegration(setup).weave());

    private static final String STUB = "io.grpc.stub.ClientCalls$";
    private static final ReflectiveMethod NAME = new ReflectiveMethod("getFullMethodName", 0);
    private static final ReflectiveMethod AUTHORITY = new ReflectiveMethod("authority", 0);
    private static final ReflectiveMethod EXECUTOR = new ReflectiveMethod("getExecutor", 0);

    private final IntegrationSetup setup;
    private final GrpcSpans spans;
    /** By {@code ClientCall}. The channel's inner calls are not in it, and so have no span. */
    private final WeakTable<Unstarted> unstarted = new WeakTable<>();
    /** By the call's listener, and by the executor in which a blocking stub waits. */
    private final WeakTable<Started> started = new WeakTable<>();

    private record Unstarted(
            String method,
            String authority,
            boolean streams,
            @Nullable WeakReference<Object> waiter) {}

    private record Started(GrpcCall call, SpanLink caller) {
        /** A long stream has outlived its caller, and callbacks that keep calling must not keep a trace alive. */
        SpanLink parentOfCallbacks() {
            SpanScope root = caller.localRoot();
            return call.isLongStream() || root == null || root.isEnded() ? SpanLink.to(null) : caller;
        }
    }

    private GrpcClientIntegration(IntegrationSetup setup) {
        this.setup = setup;
        spans = new GrpcSpans(setup, "grpc.client.call", "A gRPC call that this program made");
        spans.type()
                .describeMetadata("rpc", "The service and method, such as shop.Cart/Add")
                .describeMetadata("authority", "The host and port that the channel calls");
    }

    private void weave() {
        EntryHook waits = HookAction.hook((thread, self, arguments) -> await(self));
        setup.weave(new MethodMatchRule()
                .add(
                        "io.grpc.internal.ManagedChannelImpl$RealChannel",
                        HookAction.spanHook(spans.type(), this::create),
                        "newCall(")
                .add("io.grpc.ClientCall", HookAction.hook(this::start), "start(")
                .add("io.grpc.ClientCall$Listener", HookAction.hook(this::close), "onClose(")
                .add("io.grpc.ClientCall$Listener", HookAction.hook(this::receive), "onMessage(")
                .addIfPresent(STUB + "ThreadlessExecutor", waits, "waitAndDrain")
                .addIfPresent(STUB + "ThreadSafeThreadlessExecutor", waits, "waitAndDrain"));
    }

    private ExitHook create(@Nullable Object[] thread, @Nullable Object channel, @Nullable Object[] arguments) {
        return (same, clientCall, error) -> {
            if (clientCall != null && arguments[0] != null && arguments[1] != null) {
                Object executor = EXECUTOR.call(arguments[1]);
                boolean blocks =
                        executor != null && executor.getClass().getName().startsWith(STUB);
                unstarted.put(
                        clientCall,
                        new Unstarted(
                                String.valueOf(NAME.call(arguments[0])),
                                HttpAddresses.url(String.valueOf(AUTHORITY.call(channel))),
                                GrpcCall.isStreaming(arguments[0]),
                                blocks ? new WeakReference<>(executor) : null));
            }
        };
    }

    private @Nullable ExitHook start(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Unstarted request = self == null ? null : unstarted.remove(self);
        Object listener = arguments[0];
        Object headers = arguments[1];
        // If one listener serves two calls at once, nothing tells which of them it hears of.
        if (request == null || listener == null || headers == null || find(listener) != null) {
            return null;
        }
        SpanLink caller = SpanLink.capture();
        LiveSpan span = spans.type()
                .newSpan()
                .with("rpc", request.method())
                .with("authority", request.authority())
                .startAsync();
        CallSites.capture(span, request.method().hashCode());
        GrpcCall call = spans.add(span);
        if (request.streams()) {
            spans.watchStream(call);
        }
        started.put(listener, new Started(call, caller));
        Object waiter = request.waiter() == null ? null : request.waiter().get();
        if (waiter != null) {
            started.put(waiter, new Started(call, caller));
        }
        if (setup.propagates()) {
            for (var header : TraceHeaders.toSend(span, name -> GrpcHeaders.get(headers, name))
                    .entrySet()) {
                GrpcHeaders.put(headers, header.getKey(), header.getValue());
            }
        }
        return (same, result, error) -> {
            if (error != null) {
                call.fail(thread, error);
            }
        };
    }

    /** So that the samples of a blocking stub's wait belong to the call. */
    private @Nullable ExitHook await(@Nullable Object executor) {
        Started open = find(executor);
        return open == null ? null : inside(open.call().link());
    }

    /** What the program does with an answer is its caller's work. */
    private @Nullable ExitHook receive(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments) {
        Started open = find(self);
        return open == null ? null : inside(open.parentOfCallbacks());
    }

    private @Nullable ExitHook close(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws Exception {
        Started open = find(self);
        if (open == null || arguments[0] == null) {
            return null;
        }
        open.call().close(thread, arguments[0]);
        return inside(open.parentOfCallbacks());
    }

    private static ExitHook inside(SpanLink link) {
        SpanLink entered = link.enter();
        return (thread, result, error) -> entered.exit();
    }

    private @Nullable Started find(@Nullable Object key) {
        Started known = key == null ? null : started.get(key);
        return known == null || known.call().isEnded() ? null : known;
    }
}
