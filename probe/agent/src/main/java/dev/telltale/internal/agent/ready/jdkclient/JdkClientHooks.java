package dev.telltale.internal.agent.ready.jdkclient;

import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.FaultSwitch;
import dev.telltale.internal.agent.hook.StageCallbacks;
import dev.telltale.internal.agent.ready.http.ClientCall;
import dev.telltale.internal.agent.ready.http.HttpClientSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.start.BodyRelay;
import dev.telltale.internal.agent.weave.WeaveRule;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** {@code send} and {@code sendAsync}, and the reads of a body that the program takes as a stream. */
final class JdkClientHooks {
    private static final String PACKAGE = "jdk.internal.net.http.";
    private static final String BODY_STREAM = PACKAGE + "ResponseSubscribers$HttpResponseInputStream";
    private static final String PARAMETERS = "(Ljava/net/http/HttpRequest;Ljava/net/http/HttpResponse$BodyHandler;";

    private final HttpClientSpans spans;
    private final FaultSwitch faults;
    private final WeakTable<ClientCall> bodyStreams = new WeakTable<>();

    JdkClientHooks(IntegrationSetup setup) {
        spans = new HttpClientSpans(setup);
        faults = setup.faults();
    }

    /** The shorter {@code sendAsync} calls the one that is woven. */
    WeaveRule rule() {
        return new MethodMatchRule()
                .add(
                        PACKAGE + "HttpClientImpl",
                        HookAction.replacingHook(spans.type(), 2, (thread, self, arguments) -> send(arguments)),
                        "send" + PARAMETERS + ")",
                        "sendAsync" + PARAMETERS + "Ljava/net/http/HttpResponse$PushPromiseHandler;)")
                .addIfPresent(
                        BODY_STREAM,
                        HookAction.hook((thread, self, arguments) -> subscribe(self, arguments[0])),
                        "onSubscribe(")
                .addIfPresent(BODY_STREAM, HookAction.hook((thread, self, arguments) -> read(self)), "current()");
    }

    private @Nullable ExitHook send(@Nullable Object[] arguments) throws ReflectiveOperationException {
        if (!(arguments[0] instanceof HttpRequest request)
                || !(arguments[1] instanceof HttpResponse.BodyHandler<?> handler)) {
            return null;
        }
        // A WebSocket's handshake has state that a copy would lose, so it goes out untouched.
        boolean handshake = request.headers().firstValue("Sec-WebSocket-Key").isPresent();
        ClientCall call = spans.begin(request.method(), request.uri().toString());
        BodyTimer timer = new BodyTimer(call, faults);
        if (!handshake) {
            arguments[0] = withHeaders(
                    request,
                    call.headersToAdd(name -> request.headers().firstValue(name).orElse(null)));
            BodyRelay<?> relay = new BodyRelay<>(handler, timer);
            call.onEnd(relay::detach);
            arguments[1] = relay;
        }
        ExitHook atResult = (thread, result, error) -> {
            if (result instanceof HttpResponse<?> response && !timer.hasResponded()) {
                call.responded(response.statusCode(), null);
                call.complete(null);
            } else if (error != null) {
                call.fail(error);
            }
        };
        return call.blocking((thread, result, error) -> {
            if (result instanceof CompletionStage<?> stage) {
                StageCallbacks.whenDone(stage, faults.guard(call.awaitResult(atResult)));
            } else {
                atResult.exit(thread, result, error);
            }
        });
    }

    /** The stream may be hidden inside other subscribers, but it always gets the subscription that names its call. */
    private @Nullable ExitHook subscribe(@Nullable Object stream, @Nullable Object subscription) {
        if (stream != null && BodyRelay.listenerOf(subscription) instanceof BodyTimer timer) {
            bodyStreams.put(stream, timer.call());
        }
        return null;
    }

    private @Nullable ExitHook read(@Nullable Object stream) {
        ClientCall call = stream == null ? null : bodyStreams.get(stream);
        return call == null || call.isEnded() ? null : call.blocking((thread, result, error) -> {});
    }

    private static HttpRequest withHeaders(HttpRequest request, Map<String, String> headers) {
        if (headers.isEmpty()) {
            return request;
        }
        try {
            HttpRequest.Builder copy = HttpRequest.newBuilder(request, (name, value) -> true);
            headers.forEach(copy::header);
            return copy.build();
        } catch (IllegalArgumentException cannotBeCopied) {
            return request;
        }
    }
}
