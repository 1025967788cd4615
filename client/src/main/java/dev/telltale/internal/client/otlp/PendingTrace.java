package dev.telltale.internal.client.otlp;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The spans and logs of one trace that have arrived so far. A log outside any trace is one by itself. */
final class PendingTrace {
    /** 32 hex digits; empty for a log outside any trace. */
    final String id;

    final Map<Long, ReceivedSpan> spans = new LinkedHashMap<>(4);
    final List<ReceivedEvent> logs = new ArrayList<>(0);
    long bytes;

    /** When its first and last parts arrived, on the buffer's clock. */
    long firstArrivalNanos;

    long lastArrivalNanos;

    /** When its last part arrived, since 1970; the largest value where that is unknown, as in a file. */
    long receivedNanos = Long.MAX_VALUE;

    PendingTrace(String id) {
        this.id = id;
    }

    /** Whether each span's parent, and each log's span, is here. */
    boolean isWhole() {
        return spans.values().stream().allMatch(span -> span.parent == 0 || spans.containsKey(span.parent))
                && logs.stream().allMatch(log -> spans.containsKey(log.span()));
    }

    /** Whether a parent is missing that its own process has yet to send, because it is still running. */
    boolean lacksLocalParent() {
        return spans.values().stream()
                .anyMatch(span -> span.parent != 0 && !span.isEntry() && !spans.containsKey(span.parent));
    }
}
