package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.hook.ThreadSlot;
import dev.telltale.internal.agent.ready.integration.Integration;
import dev.telltale.internal.agent.ready.integration.IntegrationKind;
import dev.telltale.internal.agent.ready.integration.MethodMatchRule;
import dev.telltale.internal.agent.ready.integration.WeakTable;
import dev.telltale.internal.agent.weave.WeaveRule;
import dev.telltale.internal.span.SpanHandle;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** {@code http.client.request}, for the JDK's two clients. */
public final class HttpClients {
    public static final Integration INTEGRATION = new Integration(
            "clients", "The JDK's clients", IntegrationKind.CLIENT, setup -> setup.weave(rule(setup::propagates)));

    static final ThreadSlot<Object> REQUESTING = new ThreadSlot<>();

    static final String HEADER = "traceparent";

    private HttpClients() {}

    /** The supplier says whether requests are to carry a {@code traceparent}. */
    static WeaveRule rule(BooleanSupplier propagate) {
        SpanHandle type = SpanHandle.declare("http.client.request", "telltale-agent");
        type.describe("A request that this program sent")
                .describeMetadata("method", "GET, POST and so on")
                .describeMetadata("url", "The address, without the user and the query")
                .describeMetadata("status", "The response's status code");
        WeakTable<UrlConnectionSite.Exchange> exchanges = new WeakTable<>();
        UrlConnectionSite opening = new UrlConnectionSite(type, exchanges, propagate, false);
        String connection = "sun.net.www.protocol.http.HttpURLConnection";
        MethodMatchRule points = new MethodMatchRule()
                .add(connection, opening, "connect()", "getOutputStream()")
                .add("sun.net.www.protocol.https.AbstractDelegateHttpsURLConnection", opening, "connect()")
                .add(connection, new UrlConnectionSite(type, exchanges, propagate, true), "getInputStream()");
        if (ModuleLayer.boot().findModule("java.net.http").isPresent()) {
            String parameters = "(Ljava/net/http/HttpRequest;Ljava/net/http/HttpResponse$BodyHandler;";
            points.add(
                    "jdk.internal.net.http.HttpClientImpl",
                    new HttpClientSite(type, propagate),
                    "send" + parameters,
                    "sendAsync" + parameters);
        }
        return points;
    }

    /** The user and the query are left out, as they often hold secrets. */
    static String url(@Nullable String scheme, @Nullable String host, int port, @Nullable String path) {
        return scheme + "://" + host + (port < 0 ? "" : ":" + port) + (path == null ? "" : path);
    }
}
