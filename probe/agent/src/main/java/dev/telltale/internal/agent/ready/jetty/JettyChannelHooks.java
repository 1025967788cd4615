package dev.telltale.internal.agent.ready.jetty;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.HandledRequests;
import dev.telltale.internal.agent.ready.http.HttpServerSpans;
import dev.telltale.internal.agent.ready.http.ServerRequest;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Jetty 9.4 to 11. A request's key is its {@code HttpChannel}, which serves one request after another. */
final class JettyChannelHooks {
    static final String HANDLE = "handle(Lorg/eclipse/jetty/server/HttpChannel;)";

    private static final String CHANNEL = JettyIntegration.PACKAGE + "HttpChannel";

    private static final ReflectiveMethod REQUEST = new ReflectiveMethod("getRequest", 0);
    private static final ReflectiveMethod RESPONSE = new ReflectiveMethod("getResponse", 0);
    private static final ReflectiveMethod ON_COMPLETED = new ReflectiveMethod("onCompleted", 0);
    private static final ReflectiveMethod METHOD = new ReflectiveMethod("getMethod", 0);
    private static final ReflectiveMethod PATH = new ReflectiveMethod("getRequestURI", 0);
    private static final ReflectiveMethod FIELDS = new ReflectiveMethod("getHttpFields", 0);
    private static final ReflectiveMethod STATUS = new ReflectiveMethod("getStatus", 0);
    private static final ReflectiveField CHANNEL_OF_STATE = new ReflectiveField("_channel");

    private final HttpServerSpans spans;
    private final HandledRequests requests;

    JettyChannelHooks(HttpServerSpans spans, HandledRequests requests) {
        this.spans = spans;
        this.requests = requests;
    }

    void addTo(MethodMatchRule rule) {
        rule.addIfPresent(JettyIntegration.PACKAGE + "Server", HookAction.spanHook(spans.type(), this::begin), HANDLE)
                .addIfPresent(
                        CHANNEL,
                        HookAction.hook((thread, self, arguments) -> requests.resume(thread, self)),
                        "dispatch(")
                .addIfPresent(CHANNEL, HookAction.hook(this::complete), "onCompleted()")
                .addIfPresent(
                        JettyIntegration.PACKAGE + "HttpChannelState", HookAction.hook(this::timeOut), "onTimeout()");
    }

    private @Nullable ExitHook begin(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object channel = arguments[0];
        if (channel == null || requests.get(channel) != null) {
            return null;
        }
        // Without this method, no span would ever end.
        ON_COMPLETED.of(channel);
        Object request = REQUEST.call(channel);
        Object response = RESPONSE.call(channel);
        ServerRequest begun = spans.begin(
                String.valueOf(METHOD.call(request)),
                Objects.toString(PATH.call(request), ""),
                name -> JettyFields.header(FIELDS.call(request), name),
                () -> JettyFields.contentType(response, FIELDS));
        return requests.add(thread, channel, begun, () -> true);
    }

    private @Nullable ExitHook timeOut(@Nullable Object[] thread, @Nullable Object state, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        ServerRequest request = requests.get(CHANNEL_OF_STATE.get(state));
        if (request != null) {
            request.timedOut();
        }
        return null;
    }

    private @Nullable ExitHook complete(
            @Nullable Object[] thread, @Nullable Object channel, @Nullable Object[] arguments) throws Exception {
        int status = STATUS.call(RESPONSE.call(channel)) instanceof Integer code ? code : 0;
        requests.complete(thread, channel, request -> status);
        return null;
    }
}
