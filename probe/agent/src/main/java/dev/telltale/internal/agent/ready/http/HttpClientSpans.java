package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.sample.CallSites;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;

/** Makes {@code http.client.request} the same for every client library. Each integration has one. */
public final class HttpClientSpans {
    private final IntegrationSetup setup;
    private final SpanHandle type =
            HttpResponses.declareSpan("http.client.request", "A request that this program sent");
    private final OpenExchanges open;

    public HttpClientSpans(IntegrationSetup setup) {
        this.setup = setup;
        this.open = new OpenExchanges(setup);
        type.describeMetadata("url", "The address, without the user, path parameters and the query")
                .describeMetadata("incomplete", "Why the span ends at the last thing seen, before the response's end");
    }

    public SpanHandle type() {
        return type;
    }

    /**
     * Starts a request's span, on the thread that makes the request. Every client span starts here. The hook must go on
     * to return {@link ClientCall#blocking}, which takes the span off the thread again.
     */
    public ClientCall begin(String method, String address) {
        String url = HttpAddresses.url(address);
        LiveSpan span = type.newSpan().with("method", method).with("url", url).start();
        CallSites.capture(span, shapeHash(method, url));
        ClientCall call = new ClientCall(span, open, setup.propagates());
        open.add(call);
        return call;
    }

    /** Equal for addresses that differ only in their digits, as those of different items do. */
    public static int shapeHash(String method, String url) {
        int hash = method.hashCode();
        for (int i = 0; i < url.length(); i++) {
            hash = Character.isDigit(url.charAt(i)) ? hash : hash * 31 + url.charAt(i);
        }
        return hash;
    }
}
