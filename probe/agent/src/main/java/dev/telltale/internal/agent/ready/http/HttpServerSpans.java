package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.agent.ready.integration.IntegrationSetup;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.ThreadState;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import org.jspecify.annotations.Nullable;

/** Makes {@code http.server.request} the same for every server. Each integration has one. */
public final class HttpServerSpans {
    /** Reads the content type of a response that another thread may be writing. */
    public interface ContentTypeReader {
        @Nullable
        String contentType() throws ReflectiveOperationException;
    }

    private final IntegrationSetup setup;
    private final SpanHandle type =
            HttpResponses.declareSpan("http.server.request", "A request that this program served");
    private final OpenExchanges open;

    public HttpServerSpans(IntegrationSetup setup) {
        this.setup = setup;
        this.open = new OpenExchanges(setup);
        setup.onStop(TraceStates::clear);
        type.describeMetadata("path", "The path, without its parameters and the query")
                .describeMetadata("route", "The framework's template, else the path with its ids taken out")
                .describeMetadata("incomplete", "Why the span ends before the response's end");
    }

    public SpanHandle type() {
        return type;
    }

    /**
     * Starts a request's span and makes it the thread's current one. Its only possible parent is the caller that
     * {@code traceparent} names, never a span that earlier work has left on the thread.
     */
    public ServerRequest begin(String method, String rawPath, HeaderReader headers, ContentTypeReader response)
            throws ReflectiveOperationException {
        String path = HttpAddresses.path(rawPath);
        LiveSpan span =
                type.newSpan().with("method", method).with("path", path).with("route", HttpAddresses.route(path));
        SpanLink caller = TraceHeaders.caller(headers, setup.propagates());
        if (caller != null || ThreadState.current(ThreadState.get()) != null) {
            span.link(caller != null ? caller : SpanLink.to(null));
        }
        ServerRequest request = new ServerRequest(span.start(), response, open);
        open.add(request);
        return request;
    }
}
