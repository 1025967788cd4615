package dev.telltale.internal.client.otlp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A trace on one clock, with parents before their children.
 *
 * <p>Each process has its own clock. Where a service's span cannot have happened when it claims to, it is moved into the call
 * that caused it, together with all that happened inside it.
 */
final class PlacedTrace {
    /** A trace that ends longer than this after it arrived has a clock that is ahead. */
    private static final long AHEAD_NANOS = 1_000_000_000;

    /** Some SDKs know the start of a span only to the millisecond. */
    private static final long PRECISION_NANOS = 1_000_000;

    final PendingTrace trace;
    final Map<Long, Placed> spans = new LinkedHashMap<>();
    final long startNanos;
    final long endNanos;

    /** How far the whole trace is moved. */
    final long shiftNanos;

    /**
     * @param parent 0 for a root, and where the parents of spans form a circle
     * @param remote whether its parent is in another process
     * @param skewNanos how far it is moved against the root's clock
     */
    record Placed(ReceivedSpan span, long parent, boolean remote, long skewNanos) {}

    PlacedTrace(PendingTrace trace) {
        this.trace = trace;
        Map<Long, List<ReceivedSpan>> children = new HashMap<>();
        trace.spans
                .values()
                .forEach(span -> children.computeIfAbsent(span.parent, id -> new ArrayList<>())
                        .add(span));
        for (ReceivedSpan span : trace.spans.values()) {
            if (!trace.spans.containsKey(span.parent)) {
                place(new Placed(span, span.parent, span.parent != 0 && span.isEntry(), 0), children);
            }
        }
        for (ReceivedSpan span : trace.spans.values()) {
            if (!spans.containsKey(span.id)) {
                place(new Placed(span, 0, false, 0), children);
            }
        }
        long first = Long.MAX_VALUE;
        long last = 0;
        for (Placed each : spans.values()) {
            first = Math.min(first, each.span.startNanos + each.skewNanos);
            last = Math.max(last, each.span.endNanos + each.skewNanos);
        }
        for (ReceivedEvent log : spans.isEmpty() ? trace.logs : List.<ReceivedEvent>of()) {
            first = Math.min(first, log.timeNanos());
            last = Math.max(last, log.timeNanos());
        }
        this.shiftNanos = last - AHEAD_NANOS > trace.receivedNanos ? trace.receivedNanos - last : 0;
        this.startNanos = first + shiftNanos;
        this.endNanos = last + shiftNanos;
    }

    private void place(Placed top, Map<Long, List<ReceivedSpan>> children) {
        Deque<Placed> next = new ArrayDeque<>(List.of(top));
        while (!next.isEmpty()) {
            Placed parent = next.remove();
            if (spans.putIfAbsent(parent.span.id, parent) != null) {
                continue;
            }
            for (ReceivedSpan child : children.getOrDefault(parent.span.id, List.of())) {
                boolean otherProcess = !child.service.equals(parent.span.service);
                long skew = otherProcess ? skew(parent, child) : parent.skewNanos;
                next.add(new Placed(child, parent.span.id, otherProcess || child.isEntry(), skew));
            }
        }
    }

    /** A request lies within its call, unless the caller gave up. Other work, such as a message's, only begins after its cause. */
    private static long skew(Placed parent, ReceivedSpan child) {
        long callStart = parent.span.startNanos + parent.skewNanos;
        long callEnd = parent.span.endNanos + parent.skewNanos;
        boolean early = child.startNanos < callStart - PRECISION_NANOS;
        boolean late = child.isServer() && !parent.span.failed && child.startNanos > callEnd + PRECISION_NANOS;
        if (!early && !late) {
            return 0;
        }
        long spare = child.isServer() ? (callEnd - callStart) - (child.endNanos - child.startNanos) : 0;
        return callStart + Math.max(0, spare) / 2 - child.startNanos;
    }
}
