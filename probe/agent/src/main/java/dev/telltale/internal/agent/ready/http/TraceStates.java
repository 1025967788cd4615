package dev.telltale.internal.agent.ready.http;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code tracestate} headers of recent served requests, to be sent on beside {@code traceparent}. */
final class TraceStates {
    private static final int MAX_TRACES = 2_000;
    /** What W3C Trace Context asks every system to pass on. */
    private static final int MAX_LENGTH = 512;

    /** By trace id, oldest first. An entry outlasts its request, because work that the request started may too. */
    private static final Map<String, String> STATES = new LinkedHashMap<>();

    private TraceStates() {}

    static synchronized void remember(String traceId, @Nullable String header) {
        STATES.remove(traceId);
        String state = header == null ? "" : header.strip();
        if (state.length() > MAX_LENGTH) {
            state = state.substring(0, Math.max(0, state.lastIndexOf(',', MAX_LENGTH)));
        }
        // A client would refuse any other character, and the program's request would fail.
        if (!state.isEmpty() && state.chars().allMatch(c -> c == '\t' || (c >= ' ' && c <= '~'))) {
            STATES.put(traceId, state);
        }
        if (STATES.size() > MAX_TRACES) {
            STATES.remove(STATES.keySet().iterator().next());
        }
    }

    static synchronized @Nullable String of(String traceId) {
        return STATES.get(traceId);
    }

    static synchronized void clear() {
        STATES.clear();
    }
}
