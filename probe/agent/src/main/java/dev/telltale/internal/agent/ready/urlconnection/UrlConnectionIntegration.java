package dev.telltale.internal.agent.ready.urlconnection;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.ready.http.ClientCall;
import dev.telltale.internal.agent.ready.http.HttpClientSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import org.jspecify.annotations.Nullable;

/**
 * {@code HttpURLConnection} has no one method that sends. A request starts with the first call that connects, and its
 * method and address are read then, because a redirect changes both.
 */
public final class UrlConnectionIntegration {
    public static final Integration INTEGRATION = new Integration(
            "url-connection",
            "HttpURLConnection",
            IntegrationKind.CLIENT,
            setup -> new UrlConnectionIntegration(setup).weave(setup));

    private static final String CONNECTION = "sun.net.www.protocol.http.HttpURLConnection";
    private static final String SECURE_CONNECTION = "sun.net.www.protocol.https.AbstractDelegateHttpsURLConnection";
    private static final String BODY_STREAM = CONNECTION + "$HttpInputStream";
    /** Not {@code getResponseCode}, which would send a request that has failed once more. */
    private static final ReflectiveField STATUS = new ReflectiveField("responseCode");

    private enum Step {
        CONNECT,
        WRITE,
        READ
    }

    /** What is known of one connection. It is used by one thread at a time, as the connection is. */
    private static final class Request {
        final ClientCall call;
        boolean inside;
        volatile boolean answered;
        long bytesLeft = -1;

        Request(ClientCall call) {
            this.call = call;
        }
    }

    private final HttpClientSpans spans;
    /** By connection, and by each of its two streams. */
    private final WeakTable<Request> requests = new WeakTable<>();

    private UrlConnectionIntegration(IntegrationSetup setup) {
        spans = new HttpClientSpans(setup);
    }

    private void weave(IntegrationSetup setup) {
        setup.weave(new MethodMatchRule()
                .add(CONNECTION, hook(Step.CONNECT), "connect()")
                .add(SECURE_CONNECTION, hook(Step.CONNECT), "connect()")
                .add(CONNECTION, hook(Step.WRITE), "getOutputStream()")
                .add(CONNECTION, hook(Step.READ), "getInputStream()")
                .add(CONNECTION, HookAction.hook((thread, self, arguments) -> close(self)), "disconnect()")
                .add(
                        CONNECTION + "$StreamingOutputStream",
                        HookAction.hook((thread, self, arguments) -> write(self)),
                        "write(",
                        "close()")
                .add(BODY_STREAM, HookAction.hook((thread, self, arguments) -> read(self)), "read([BII)")
                .add(BODY_STREAM, HookAction.hook((thread, self, arguments) -> close(self)), "close()"));
    }

    private EntryHook hook(Step step) {
        return HookAction.spanHook(
                spans.type(),
                (thread, self, arguments) ->
                        self instanceof HttpURLConnection connection ? enter(connection, step) : null);
    }

    private @Nullable ExitHook enter(HttpURLConnection connection, Step step) throws ReflectiveOperationException {
        Request known = requests.get(connection);
        if (known == null ? status(connection) > 0 : known.inside || known.answered) {
            return null;
        }
        // A request that was left for so long that its span has ended gets a new one.
        Request request = known == null || known.call.isEnded() ? begin(connection, step) : known;
        if (step == Step.WRITE) {
            request.call.method(method(connection, step));
        }
        request.inside = true;
        return request.call.blocking((thread, result, error) -> {
            request.inside = false;
            if (step == Step.READ || error != null) {
                answered(request, connection, result, error);
            } else if (result != null) {
                requests.put(result, request);
            }
        });
    }

    private Request begin(HttpURLConnection connection, Step step) throws ReflectiveOperationException {
        Request request = new Request(
                spans.begin(method(connection, step), connection.getURL().toString()));
        requests.put(connection, request);
        try {
            request.call.headersToAdd(connection::getRequestProperty).forEach(connection::setRequestProperty);
        } catch (IllegalStateException connectedEarlier) {
            // It goes without the headers.
        }
        return request;
    }

    /** This client throws for a status of 400 or more, and its message holds the whole address. */
    private void answered(
            Request request, HttpURLConnection connection, @Nullable Object result, @Nullable Throwable error)
            throws ReflectiveOperationException {
        request.answered = true;
        int status = status(connection);
        boolean refused = error != null && status >= HttpURLConnection.HTTP_BAD_REQUEST;
        Object body = refused ? connection.getErrorStream() : result;
        if (body instanceof InputStream stream && stream.getClass().getName().equals(BODY_STREAM)) {
            request.call.responded(status, connection.getContentType());
            request.bytesLeft = connection.getContentLengthLong();
            if (!hasArrived(stream, request.bytesLeft)) {
                requests.put(stream, request);
                return;
            }
        } else if (status > 0) {
            request.call.responded(status, null);
        }
        request.call.complete(refused ? null : error);
    }

    private @Nullable ExitHook write(@Nullable Object stream) {
        Request request = openRequest(stream);
        return request == null || request.inside
                ? null
                : request.call.blocking((thread, result, error) -> {
                    if (error != null) {
                        request.answered = true;
                        request.call.fail(error);
                    }
                });
    }

    private @Nullable ExitHook read(@Nullable Object stream) {
        Request request = openRequest(stream);
        return request == null
                ? null
                : request.call.blocking((thread, result, error) -> {
                    int count = result instanceof Integer bytes ? bytes : -1;
                    if (count < 0 || count == request.bytesLeft) {
                        request.call.complete(error);
                    }
                    request.bytesLeft -= count;
                });
    }

    private @Nullable ExitHook close(@Nullable Object connectionOrStream) {
        Request request = openRequest(connectionOrStream);
        if (request != null && request.answered) {
            request.call.complete(null);
        } else if (request != null && !request.inside) {
            request.call.giveUp();
        }
        return null;
    }

    private @Nullable Request openRequest(@Nullable Object key) {
        Request request = key == null ? null : requests.get(key);
        return request == null || request.call.isEnded() ? null : request;
    }

    /** Many programs read only the status, and their span then need not wait for the timer. */
    private static boolean hasArrived(InputStream body, long length) {
        try {
            return length >= 0 && body.available() >= length;
        } catch (IOException closed) {
            return false;
        }
    }

    /** Asking for the output stream turns a GET into a POST. */
    private static String method(HttpURLConnection connection, Step step) {
        String method = connection.getRequestMethod();
        return step == Step.WRITE && connection.getDoOutput() && method.equals("GET") ? "POST" : method;
    }

    private static int status(HttpURLConnection connection) throws ReflectiveOperationException {
        return STATUS.get(connection) instanceof Integer status ? status : 0;
    }
}
