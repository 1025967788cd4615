package dev.telltale.internal.agent.ready.apache;

import dev.telltale.internal.agent.access.ReflectiveField;
import dev.telltale.internal.agent.access.ReflectiveMethod;
import dev.telltale.internal.agent.access.WeakTable;
import dev.telltale.internal.agent.hook.EntryHook;
import dev.telltale.internal.agent.hook.ExitHook;
import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.ready.http.ClientCall;
import dev.telltale.internal.agent.ready.http.HttpClientSpans;
import dev.telltale.internal.agent.ready.integration.HookAction;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The blocking clients. One span covers a call with its wait for a connection, its redirects, its retries and its body. */
public final class ApacheClientIntegration {
    public static final Integration INTEGRATION = new Integration(
            "apache-client",
            "Apache HttpClient",
            IntegrationKind.CLIENT,
            setup -> new ApacheClientIntegration(setup).weave(setup));

    private static final String V4 = "org.apache.http.";
    private static final String V5 = "org.apache.hc.client5.http.impl.classic.";
    private static final String CORE5 = "org.apache.hc.core5.http.";
    private static final int MAX_WRAPPERS = 20;

    private static final ThreadSlot<ClientCall> SENDING = new ThreadSlot<>();
    private static final ReflectiveMethod ENTITY = new ReflectiveMethod("getEntity", 0);
    private static final ReflectiveMethod IS_STREAMING = new ReflectiveMethod("isStreaming", 0);
    private static final ReflectiveMethod EOF_DETECTED = new ReflectiveMethod("eofDetected", 1);
    private static final ReflectiveField WRAPPED_ENTITY = new ReflectiveField("wrappedEntity");
    private static final ReflectiveField ENTITY_OF_STREAM = new ReflectiveField("eofWatcher");
    private static final ReflectiveField WRAPPED_STREAM = new ReflectiveField("wrappedStream");

    private final HttpClientSpans spans;
    /** By response, and by the entity that holds the response's connection. */
    private final WeakTable<ClientCall> calls = new WeakTable<>();

    private ApacheClientIntegration(IntegrationSetup setup) {
        spans = new HttpClientSpans(setup);
    }

    private void weave(IntegrationSetup setup) {
        EntryHook execute = HookAction.spanHook(spans.type(), this::execute);
        EntryHook send = HookAction.hook(ApacheClientIntegration::send);
        EntryHook read = HookAction.hook((thread, self, arguments) -> read(self, arguments.length == 0));
        EntryHook closeStream = HookAction.hook((thread, self, arguments) -> finish(ENTITY_OF_STREAM.get(self)));
        EntryHook finish = HookAction.hook((thread, self, arguments) -> finish(self));
        EntryHook release = HookAction.hook((thread, self, arguments) -> release(self));
        MethodMatchRule rule = new MethodMatchRule();
        for (String clients : List.of(V4 + "impl.client.", V5)) {
            rule.add(clients + "InternalHttpClient", execute, "doExecute(");
            rule.add(clients + "MinimalHttpClient", execute, "doExecute(");
        }
        for (String stream : List.of(V4 + "conn.EofSensorInputStream", CORE5 + "io.EofSensorInputStream")) {
            rule.add(stream, read, "read()", "read([BII)").add(stream, closeStream, "close(", "abort");
        }
        setup.weave(rule.add(V4 + "impl.client.AbstractHttpClient", execute, "doExecute(")
                .add(V4 + "protocol.HttpRequestExecutor", send, "execute(")
                .add(CORE5 + "impl.io.HttpRequestExecutor", send, "execute(")
                .addIfPresent(V4 + "impl.execchain.ResponseEntityProxy", finish, "writeTo(", "consumeContent(")
                .addIfPresent(V4 + "conn.BasicManagedEntity", finish, "writeTo(", "consumeContent(")
                .add(V5 + "ResponseEntityProxy", finish, "writeTo(", "close(")
                .add(V4 + "impl.execchain.HttpResponseProxy", release, "close(")
                .add(V5 + "CloseableHttpResponse", finish, "close("));
    }

    private @Nullable ExitHook execute(@Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        Object request = arguments[1];
        if (request == null) {
            return null;
        }
        ClientCall call = ApacheMessages.begin(spans, arguments[0], request);
        // An interceptor may make a call of its own, to get a token for example.
        ClientCall outer = SENDING.get(thread);
        SENDING.set(thread, call);
        return call.blocking((same, response, error) -> {
            SENDING.set(thread, outer);
            if (response == null) {
                call.complete(error);
            } else {
                ApacheMessages.responded(call, response);
                awaitBody(call, response);
            }
        });
    }

    private void awaitBody(ClientCall call, Object response) throws ReflectiveOperationException {
        Object entity = ENTITY.call(response);
        if (entity == null || !Boolean.TRUE.equals(IS_STREAMING.call(entity))) {
            call.complete(null);
            return;
        }
        for (int i = 0; entity != null && i < MAX_WRAPPERS; i++) {
            if (EOF_DETECTED.existsOn(entity)) {
                calls.put(entity, call);
                calls.put(response, call);
                return;
            }
            entity = WRAPPED_ENTITY.existsOn(entity) ? WRAPPED_ENTITY.get(entity) : null;
        }
        call.endWithoutBody();
    }

    /** The last step before the wire, so interceptors and the program see the request unchanged. */
    private static @Nullable ExitHook send(
            @Nullable Object[] thread, @Nullable Object self, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        ClientCall call = SENDING.get(thread);
        Object request = arguments[0];
        if (call == null || request == null) {
            return null;
        }
        Set<String> added = ApacheMessages.addTraceHeaders(call, request);
        return added.isEmpty() ? null : (same, response, error) -> ApacheMessages.removeHeaders(request, added);
    }

    private @Nullable ExitHook read(@Nullable Object stream, boolean oneByte) throws ReflectiveOperationException {
        // Timing each byte that is already in the buffer would cost far more than reading it.
        ClientCall call = oneByte && hasBufferedBytes(stream) ? null : openCall(ENTITY_OF_STREAM.get(stream));
        return call == null
                ? null
                : call.blocking((thread, result, error) -> {
                    if (error != null || (result instanceof Integer count && count < 0)) {
                        call.complete(error);
                    }
                });
    }

    private static boolean hasBufferedBytes(@Nullable Object stream) throws ReflectiveOperationException {
        try {
            return WRAPPED_STREAM.get(stream) instanceof InputStream wrapped && wrapped.available() > 0;
        } catch (IOException closed) {
            return false;
        }
    }

    /** For a method that reads the rest of the body. Most ways of closing do, so that the connection can be used again. */
    private @Nullable ExitHook finish(@Nullable Object entityOrResponse) {
        ClientCall call = openCall(entityOrResponse);
        return call == null ? null : call.blocking((thread, result, error) -> call.complete(error));
    }

    private @Nullable ExitHook release(@Nullable Object response) {
        ClientCall call = openCall(response);
        if (call != null) {
            call.complete(null);
        }
        return null;
    }

    private @Nullable ClientCall openCall(@Nullable Object key) {
        ClientCall call = key == null ? null : calls.get(key);
        return call == null || call.isEnded() ? null : call;
    }
}
