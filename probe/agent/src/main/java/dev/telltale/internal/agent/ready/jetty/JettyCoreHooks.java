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

/** Jetty 12. A request's key is the server's own request object, inside any wrappers. */
final class JettyCoreHooks {
    static final String HANDLE = "handle(Lorg/eclipse/jetty/server/Request;Lorg/eclipse/jetty/server/Response;";

    private static final String STATE = JettyIntegration.PACKAGE + "internal.HttpChannelState";
    private static final int MAX_WRAPPERS = 50;

    private static final ReflectiveMethod WRAPPED = new ReflectiveMethod("getWrapped", 0);
    private static final ReflectiveMethod METHOD = new ReflectiveMethod("getMethod", 0);
    private static final ReflectiveMethod ADDRESS = new ReflectiveMethod("getHttpURI", 0);
    private static final ReflectiveMethod PATH = new ReflectiveMethod("getPath", 0);
    private static final ReflectiveMethod HEADERS = new ReflectiveMethod("getHeaders", 0);
    private static final ReflectiveMethod STATUS = new ReflectiveMethod("getStatus", 0);
    private static final ReflectiveMethod COMPLETE_STREAM = new ReflectiveMethod("completeStream", 2);
    private static final ReflectiveField STATE_OF_REQUEST = new ReflectiveField("_httpChannelState");
    private static final ReflectiveField INVOKER = new ReflectiveField("_handlerInvoker");
    private static final ReflectiveField STATE_OF_INVOKER = new ReflectiveField("this$0");
    private static final ReflectiveField REQUEST = new ReflectiveField("_request");
    private static final ReflectiveField RESPONSE = new ReflectiveField("_response");

    private final HttpServerSpans spans;
    private final HandledRequests requests;

    JettyCoreHooks(HttpServerSpans spans, HandledRequests requests) {
        this.spans = spans;
        this.requests = requests;
    }

    void addTo(MethodMatchRule rule) {
        rule.addIfPresent(JettyIntegration.PACKAGE + "Server", HookAction.spanHook(spans.type(), this::begin), HANDLE)
                .addIfPresent(JettyIntegration.PACKAGE + "Handler", HookAction.hook(this::resume), HANDLE)
                .addIfPresent(
                        JettyIntegration.PACKAGE + "Response",
                        HookAction.hook(this::writeError),
                        "writeError(Lorg/eclipse/jetty/server/Request;Lorg/eclipse/jetty/server/Response;"
                                + "Lorg/eclipse/jetty/util/Callback;ILjava/lang/String;Ljava/lang/Throwable;")
                .add(STATE + "$ChannelCallback", HookAction.hook(this::failed), "failed(")
                .addIfPresent(
                        STATE, HookAction.hook((thread, self, arguments) -> complete(thread, self)), "completeStream(")
                .addIfPresent(
                        STATE + "$HandlerInvoker",
                        HookAction.hook((thread, self, arguments) -> complete(thread, STATE_OF_INVOKER.get(self))),
                        "completeStream(");
    }

    private @Nullable ExitHook begin(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object request = arguments[0];
        Object response = arguments[1];
        Object key = unwrap(request);
        if (key == null || requests.get(key) != null || !STATE_OF_REQUEST.existsOn(key)) {
            return requests.resume(thread, key);
        }
        Object state = STATE_OF_REQUEST.get(key);
        if (state == null) {
            return null;
        } else if (!COMPLETE_STREAM.existsOn(state)) {
            // Without either of the two methods, no span would ever end.
            COMPLETE_STREAM.of(INVOKER.get(state));
        }
        ServerRequest begun = spans.begin(
                String.valueOf(METHOD.call(request)),
                Objects.toString(PATH.call(ADDRESS.call(request)), ""),
                name -> JettyFields.header(HEADERS.call(request), name),
                () -> JettyFields.contentType(response, HEADERS));
        return requests.add(thread, key, begun, () -> STATE_OF_REQUEST.get(key) != null);
    }

    /** A handler that limits load, or waits for the request's body, calls the next one later and on another thread. */
    private @Nullable ExitHook resume(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        return ServerRequest.current(thread) != null ? null : requests.resume(thread, unwrap(arguments[0]));
    }

    private @Nullable ExitHook writeError(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        ServerRequest request = requests.get(unwrap(arguments[0]));
        if (request != null && arguments[arguments.length - 1] instanceof Throwable cause) {
            request.caught(cause);
        }
        return null;
    }

    private @Nullable ExitHook failed(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        ServerRequest request = requests.get(REQUEST.get(self));
        if (request != null && arguments[0] instanceof Throwable error) {
            request.threw(error);
        }
        return null;
    }

    private @Nullable ExitHook complete(@Nullable Object[] thread, @Nullable Object state) throws Exception {
        Object response = RESPONSE.get(state);
        int status = response != null && STATUS.call(response) instanceof Integer code ? code : 0;
        requests.complete(thread, REQUEST.get(state), request -> status);
        return null;
    }

    private static @Nullable Object unwrap(@Nullable Object request) throws ReflectiveOperationException {
        Object inner = request;
        for (int i = 0; i < MAX_WRAPPERS && WRAPPED.existsOn(inner); i++) {
            inner = WRAPPED.call(inner);
        }
        return inner;
    }
}
