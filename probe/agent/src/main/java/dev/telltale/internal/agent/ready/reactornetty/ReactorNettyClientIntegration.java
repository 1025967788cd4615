package dev.telltale.internal.agent.ready.reactornetty;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.reactive.AssemblySites;
import dev.telltale.internal.agent.reactive.OpenWork;
import dev.telltale.internal.agent.reactive.ReactiveScopes;
import dev.telltale.internal.agent.reactive.Relays;
import dev.telltale.internal.agent.reactive.SubscriptionObserver;
import dev.telltale.internal.agent.ready.http.ClientCall;
import dev.telltale.internal.agent.ready.http.HttpClientSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.integration.PublisherMethodRule;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Hooks the client below {@code WebClient}. A {@code WebClient} with another connector gets its one span from that
 * library's integration. Reactor Netty follows redirects inside one subscription, which is therefore the request that the
 * program made.
 */
public final class ReactorNettyClientIntegration {
    public static final Integration INTEGRATION = new Integration(
            "reactor-netty",
            "Reactor Netty's client",
            IntegrationKind.CLIENT,
            setup -> new ReactorNettyClientIntegration(setup).weave(setup));

    private static final String CONNECT = "reactor.netty.http.client.HttpClientConnect$";
    private static final String OPERATIONS = "reactor.netty.http.client.HttpClientOperations";
    private static final String BODY = "reactor.netty.channel.FluxReceive";

    private static final ThreadSlot<ResponseObserver> SUBSCRIBING = new ThreadSlot<>();

    private static final ReflectiveField METHOD = new ReflectiveField("method");
    private static final ReflectiveField ADDRESS = new ReflectiveField("toURI");
    private static final ReflectiveField OPERATIONS_OF_BODY = new ReflectiveField("parent");
    private static final ReflectiveField URI_OF_SPEC = new ReflectiveField("uri");
    private static final ReflectiveMethod EXTERNAL_FORM = new ReflectiveMethod("toExternalForm", 0);
    private static final ReflectiveMethod STATUS = new ReflectiveMethod("status", 0);
    private static final ReflectiveMethod CODE = new ReflectiveMethod("code", 0);
    private static final ReflectiveMethod REQUEST_HEADERS = new ReflectiveMethod("requestHeaders", 0);
    private static final ReflectiveMethod RESPONSE_HEADERS = new ReflectiveMethod("responseHeaders", 0);
    private static final ReflectiveMethod GET = new ReflectiveMethod("get", List.of("java.lang.String"));
    private static final ReflectiveMethod SET =
            new ReflectiveMethod("set", List.of("java.lang.String", "java.lang.Object"));

    private final IntegrationSetup setup;
    private final HttpClientSpans spans;

    /** By handler and by operations, while headers may be added. There are new operations for each redirect. */
    private final WeakTable<ClientCall> sending = new WeakTable<>();

    /** By the operations of the response that the program has got. */
    private final WeakTable<ClientCall> receiving = new WeakTable<>();

    private ReactorNettyClientIntegration(IntegrationSetup setup) {
        this.setup = setup;
        this.spans = new HttpClientSpans(setup);
    }

    private void weave(IntegrationSetup setup) {
        setup.weave(new PublisherMethodRule(new MethodMatchRule()
                .add(
                        CONNECT + "MonoHttpConnect",
                        HookAction.replacingHook(spans.type(), 1, this::subscribes),
                        "subscribe(Lreactor/core/CoreSubscriber;)")
                .add(CONNECT + "HttpClientHandler", HookAction.hook(this::prepares), "<init>(")
                .add(CONNECT + "HttpClientHandler", HookAction.hook(this::sends), "requestWithBody(")
                .add(OPERATIONS, HookAction.hook(this::addsHeaders), "beforeMarkSentHeaders()")
                .add(BODY, onBody((call, arguments) -> call.bodyProgress(true)), "subscribe(")
                .add(
                        BODY,
                        onBody((call, arguments) -> call.complete(null)),
                        "onInboundComplete()",
                        "cancel()",
                        "dispose()")
                .add(BODY, onBody((call, arguments) -> call.complete((Throwable) arguments[0])), "onInboundError(")
                .addIfPresent(
                        "org.springframework.web.reactive.function.client.DefaultWebClient$DefaultRequestBodyUriSpec",
                        HookAction.resultHook(null, (thread, spec, arguments) -> AssemblySites.note(shapeOf(spec))),
                        "exchange()")));
    }

    /** The address is known only once the method has made its handler. */
    private @Nullable ExitHook subscribes(
            @Nullable Object[] thread, @Nullable Object mono, @Nullable Object[] arguments) {
        if (mono == null || arguments[0] == null || !OpenWork.accepts()) {
            return null;
        }
        ResponseObserver observer = new ResponseObserver(ReactiveScopes.capture());
        arguments[0] = Relays.subscriber(mono, arguments[0], observer.observe(observer.outer, observer.outer));
        SUBSCRIBING.set(thread, observer);
        return (same, result, error) -> {
            SUBSCRIBING.set(thread, null);
            observer.subscribed(thread, error);
        };
    }

    private @Nullable ExitHook prepares(
            @Nullable Object[] thread, @Nullable Object handler, @Nullable Object[] arguments) {
        ResponseObserver observer = SUBSCRIBING.get(thread);
        SUBSCRIBING.set(thread, null);
        if (observer == null || handler == null) {
            return null;
        }
        return (same, result, error) -> {
            if (error == null) {
                String address = String.valueOf(EXTERNAL_FORM.call(ADDRESS.get(handler)));
                ClientCall call = observer.begin(String.valueOf(METHOD.get(handler)), address);
                if (setup.propagates()) {
                    sending.put(handler, call);
                }
            }
        };
    }

    private @Nullable ExitHook sends(
            @Nullable Object[] thread, @Nullable Object handler, @Nullable Object[] arguments) {
        ClientCall call = handler == null || !setup.propagates() ? null : sending.get(handler);
        if (call != null && arguments[0] != null) {
            sending.put(arguments[0], call);
        }
        return null;
    }

    /** The last step before the wire, when the program has set its own headers. */
    private @Nullable ExitHook addsHeaders(
            @Nullable Object[] thread, @Nullable Object operations, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        ClientCall call = operations == null || !setup.propagates() ? null : sending.remove(operations);
        if (call != null) {
            Object headers = REQUEST_HEADERS.call(operations);
            for (var header :
                    call.headersToAdd(name -> (String) GET.call(headers, name)).entrySet()) {
                SET.call(headers, header.getKey(), header.getValue());
            }
        }
        return null;
    }

    /** Servers have such bodies too. */
    private EntryHook onBody(BiConsumer<ClientCall, @Nullable Object[]> action) {
        return HookAction.hook((thread, body, arguments) -> {
            Object operations = OPERATIONS_OF_BODY.get(body);
            boolean client =
                    operations != null && operations.getClass().getName().startsWith("reactor.netty.http.client.");
            ClientCall call = client && operations != null ? receiving.get(operations) : null;
            if (call != null) {
                action.accept(call, arguments);
            }
            return null;
        });
    }

    private static int shapeOf(@Nullable Object spec) throws ReflectiveOperationException {
        return URI_OF_SPEC.existsOn(spec) ? ~HttpClientSpans.shapeHash("", String.valueOf(URI_OF_SPEC.get(spec))) : 2;
    }

    /** Follows one subscription up to the head of its response. */
    private final class ResponseObserver extends SubscriptionObserver {
        final long[] outer;
        private final AtomicReference<@Nullable ExitHook> awaitedResult = new AtomicReference<>();
        private volatile @Nullable ClientCall call;
        private @Nullable ExitHook leaveThread;

        ResponseObserver(long[] outer) {
            this.outer = outer;
        }

        /** The span is the thread's current one until {@link #subscribed}. */
        ClientCall begin(String method, String address) {
            ClientCall started = spans.begin(method, address);
            if (ThreadState.top(ThreadState.get()) instanceof LiveSpan span) {
                AssemblySites.apply(outer, span);
            }
            leaveThread = started.blocking((thread, result, error) -> {});
            awaitedResult.set(started.awaitResult((thread, result, error) -> {}));
            call = started;
            return started;
        }

        void subscribed(@Nullable Object[] thread, @Nullable Throwable error) throws Exception {
            if (error != null || leaveThread == null) {
                terminated(error);
            }
            if (leaveThread != null) {
                leaveThread.exit(thread, null, null);
            }
        }

        @Override
        protected void next(@Nullable Object operations) throws ReflectiveOperationException {
            ClientCall open = call;
            try {
                if (open != null
                        && operations != null
                        && CODE.call(STATUS.call(operations)) instanceof Integer status) {
                    receiving.put(operations, open);
                    open.responded(status, (String) GET.call(RESPONSE_HEADERS.call(operations), "content-type"));
                }
            } finally {
                stopWaiting();
            }
        }

        @Override
        protected void terminated(@Nullable Throwable error) {
            ClientCall open = call;
            if (open != null && error != null) {
                open.fail(error);
            }
            stopWaiting();
        }

        /** As when the program's own timeout has passed. */
        @Override
        protected void cancelled() {
            ClientCall open = call;
            if (stopWaiting() && open != null) {
                open.giveUp();
            }
        }

        @Override
        protected void cutShort(String reason) {
            ClientCall open = call;
            if (open != null) {
                open.abandon();
            }
            stopWaiting();
        }

        @Override
        protected void report(Throwable thrown) {
            setup.faults().report(thrown);
        }

        private boolean stopWaiting() {
            stopObserving();
            ExitHook result = awaitedResult.getAndSet(null);
            if (result != null) {
                result.accept(null, null);
            }
            return result != null;
        }
    }
}
