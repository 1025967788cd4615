package dev.telltale.internal.agent.ready.okhttp;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.ClientCall;
import dev.telltale.internal.agent.ready.http.HttpClientSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import org.jspecify.annotations.Nullable;

/** Hooks the call itself and adds no interceptor, so it covers clients that were made before the attach. */
public final class OkHttpIntegration {
    public static final Integration INTEGRATION = new Integration(
            "okhttp", "OkHttp", IntegrationKind.CLIENT, setup -> new OkHttpIntegration(setup).weave(setup));

    private static final String CALL = "okhttp3.internal.connection.RealCall";
    private static final String EXCHANGE = "okhttp3.internal.connection.Exchange";
    private static final ReflectiveMethod REQUEST = new ReflectiveMethod("request", 0);
    private static final ReflectiveMethod METHOD = new ReflectiveMethod("method", 0);
    private static final ReflectiveMethod URL = new ReflectiveMethod("url", 0);
    private static final ReflectiveMethod CODE = new ReflectiveMethod("code", 0);
    private static final ReflectiveMethod HEADER = new ReflectiveMethod("header", 1);
    private static final ReflectiveMethod NEW_BUILDER = new ReflectiveMethod("newBuilder", 0);
    private static final ReflectiveMethod SET_HEADER = new ReflectiveMethod("header", 2);
    private static final ReflectiveMethod BUILD = new ReflectiveMethod("build", 0);
    private static final ReflectiveMethod IS_EXECUTED = new ReflectiveMethod("isExecuted", 0);
    private static final ReflectiveField CALL_OF_EXCHANGE = new ReflectiveField("call");
    private static final ReflectiveField EXCHANGE_OF_BODY = new ReflectiveField("this$0");

    private final HttpClientSpans spans;
    private final WeakTable<ClientCall> calls = new WeakTable<>();

    private OkHttpIntegration(IntegrationSetup setup) {
        spans = new HttpClientSpans(setup);
    }

    private void weave(IntegrationSetup setup) {
        setup.weave(new MethodMatchRule()
                .add(
                        CALL,
                        HookAction.spanHook(spans.type(), (thread, self, arguments) -> begin(self, false)),
                        "execute()")
                .add(
                        CALL,
                        HookAction.spanHook(spans.type(), (thread, self, arguments) -> begin(self, true)),
                        "enqueue(")
                .add(CALL, HookAction.hook((thread, self, arguments) -> send(self)), "getResponseWithInterceptorChain")
                .add(CALL, HookAction.hook((thread, self, arguments) -> done(self)), "callDone(")
                .add(
                        EXCHANGE,
                        HookAction.replacingHook(null, 1, (thread, self, arguments) -> addHeaders(self, arguments)),
                        "writeRequestHeaders(")
                .add(
                        EXCHANGE + "$ResponseBodySource",
                        HookAction.hook((thread, self, arguments) -> read(self)),
                        "read("));
    }

    private @Nullable ExitHook begin(@Nullable Object realCall, boolean queued) throws ReflectiveOperationException {
        if (realCall == null || Boolean.TRUE.equals(IS_EXECUTED.call(realCall))) {
            return null;
        }
        Object request = REQUEST.call(realCall);
        ClientCall call = spans.begin(String.valueOf(METHOD.call(request)), String.valueOf(URL.call(request)));
        calls.put(realCall, call);
        ExitHook exit = call.blocking((thread, result, error) -> {
            if (error != null) {
                call.fail(error);
            }
        });
        if (queued) {
            call.queued();
        }
        return exit;
    }

    /** Runs on the caller's thread for {@code execute}, and on the dispatcher's for {@code enqueue}. */
    private @Nullable ExitHook send(@Nullable Object realCall) {
        ClientCall call = openCall(realCall);
        return call == null
                ? null
                : call.blocking((thread, response, error) -> {
                    if (error != null) {
                        call.fail(error);
                    } else if (CODE.call(response) instanceof Integer status) {
                        call.responded(status, (String) HEADER.call(response, "Content-Type"));
                    }
                });
    }

    /** OkHttp calls this at the body's end or close, and after a failure. Its result is the error, if any. */
    private @Nullable ExitHook done(@Nullable Object realCall) {
        ClientCall call = openCall(realCall);
        return call == null
                ? null
                : (thread, result, error) -> call.complete(result instanceof Throwable failure ? failure : error);
    }

    /** The last step before the wire, so interceptors, the cache and the program see the request unchanged. */
    private @Nullable ExitHook addHeaders(@Nullable Object exchange, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        ClientCall call = openCall(CALL_OF_EXCHANGE.get(exchange));
        if (call != null) {
            for (var header : call.headersToAdd(name -> (String) HEADER.call(arguments[0], name))
                    .entrySet()) {
                arguments[0] =
                        BUILD.call(SET_HEADER.call(NEW_BUILDER.call(arguments[0]), header.getKey(), header.getValue()));
            }
        }
        return null;
    }

    private @Nullable ExitHook read(@Nullable Object body) throws ReflectiveOperationException {
        ClientCall call = openCall(CALL_OF_EXCHANGE.get(EXCHANGE_OF_BODY.get(body)));
        return call == null ? null : call.blocking((thread, result, error) -> {});
    }

    private @Nullable ClientCall openCall(@Nullable Object realCall) {
        ClientCall call = realCall == null ? null : calls.get(realCall);
        return call == null || call.isEnded() ? null : call;
    }
}
