package dev.telltale.internal.agent.ready.http;

import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.TraceParent;
import dev.telltale.internal.span.LiveSpan;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** W3C Trace Context, for every protocol that has HTTP's headers. */
public final class TraceHeaders {
    private static final String TRACEPARENT = "traceparent";
    private static final String TRACESTATE = "tracestate";

    private TraceHeaders() {}

    /** The span that a served request names as its caller, or null. With {@code --propagate}, its state is remembered. */
    public static @Nullable SpanLink caller(HeaderReader request, boolean propagates)
            throws ReflectiveOperationException {
        SpanLink caller = TraceParent.parse(request.header(TRACEPARENT));
        if (caller != null && propagates) {
            TraceStates.remember(caller.traceId(), request.header(TRACESTATE));
        }
        return caller;
    }

    /** The headers to add to a request: none if the program or another tracer has set its own. */
    public static Map<String, String> toSend(LiveSpan span, HeaderReader request) throws ReflectiveOperationException {
        if (request.header(TRACEPARENT) != null) {
            return Map.of();
        }
        String parent = span.traceparent().orElseThrow();
        String state = request.header(TRACESTATE) == null ? TraceStates.of(span.traceId()) : null;
        return state == null ? Map.of(TRACEPARENT, parent) : Map.of(TRACEPARENT, parent, TRACESTATE, state);
    }
}
