package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.event.Registry;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import dev.telltale.internal.value.DescribedFailure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a response's status and content type mean for its span, on servers and clients alike. */
final class HttpResponses {
    static final int SWITCHING_PROTOCOLS = 101;
    static final int CLIENT_ERROR = 400;
    static final int SERVER_ERROR = 500;

    private static final List<String> STREAM_TYPES = List.of(
            "text/event-stream", "application/x-ndjson", "application/stream+json", "multipart/x-mixed-replace");

    private HttpResponses() {}

    /** Declares a request's span with the fields that servers and clients share. */
    static SpanHandle declareSpan(String prefix, String description) {
        SpanHandle type = SpanHandle.declare(prefix, "telltale-agent");
        type.describe(description)
                .describeMetadata("method", "GET, POST and so on")
                .describeMetadata("status", "The response's status code. From 500 up, the span fails")
                .describeMetadata("stream", "True if the response is meant to stay open, as server-sent events are");
        return type;
    }

    /** The failure of a 5xx response that no known exception caused. */
    static Throwable failure(int status) {
        return new DescribedFailure("HttpError", "HTTP " + status);
    }

    static boolean isStream(@Nullable String contentType) {
        for (int i = 0; contentType != null && i < STREAM_TYPES.size(); i++) {
            String type = STREAM_TYPES.get(i);
            if (contentType.regionMatches(true, 0, type, 0, type.length())) {
                return true;
            }
        }
        return false;
    }

    /** A span's fields reach consoles only at its start and end, so an event inside it tells them meanwhile. */
    static void announceStream(LiveSpan span) {
        SpanLink entered = SpanLink.to(span).enter();
        try {
            Registry.declare("http.stream", "telltale-agent")
                    .describe("The response of the enclosing request is meant to stay open")
                    .emit();
        } finally {
            entered.exit();
        }
    }
}
