package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.span.SpanNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Recognises requests whose response is meant to stay open, such as server-sent events. */
public final class StreamSpans {
    /** The agent emits one inside such a request, because the field {@code stream} arrives only with the ending. */
    private static final List<String> STREAM_EVENTS = List.of("http.stream", "grpc.stream");

    private StreamSpans() {}

    public static boolean isStream(SpanNode span) {
        return span.marks().stream().anyMatch(mark -> STREAM_EVENTS.contains(mark.name()))
                || Boolean.TRUE.equals(span.fields().get("stream"));
    }

    /** Whether the span is a stream, waits for an open one, or is the code that writes one. */
    public static boolean isExpectedToStayOpen(SpanNode span) {
        // A call to another system that hangs is a fault, also inside a stream.
        boolean call = OutgoingCalls.isReadyCall(span.name()) || span.name().startsWith("http.client.");
        return hasOpenStream(span) || (!call && isInStream(span));
    }

    private static boolean hasOpenStream(SpanNode span) {
        Deque<SpanNode> pending = new ArrayDeque<>(List.of(span));
        for (SpanNode next = pending.poll(); next != null; next = pending.poll()) {
            if (next.status() == SpanNode.Status.RUNNING) {
                if (isStream(next)) {
                    return true;
                }
                pending.addAll(next.children());
            }
        }
        return false;
    }

    private static boolean isInStream(SpanNode span) {
        for (SpanNode outer = span.parent(); outer != null; outer = outer.parent()) {
            if (isStream(outer)) {
                return true;
            }
        }
        return false;
    }
}
