package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.span.SpanNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finds the time for which an executor's queue has held up a request. */
public final class QueueWaits {
    public static final String SPAN = "executor.wait";

    private QueueWaits() {}

    /** @param nanos the part of the span that held the request up */
    public record Delay(SpanNode span, long nanos) {}

    /**
     * Waits that overlap count only until the first of them ends. From then on the others wait behind the request's own
     * task, and the time belongs to what that task does. Time in a call, or after the root's end, does not count either.
     *
     * @param spans a root, and then the spans below it
     * @param calls the queries and remote calls among them, in order of their starts
     */
    public static List<Delay> in(List<SpanNode> spans, List<CallWork> calls) {
        SpanNode root = spans.get(0);
        List<SpanNode> waits = new ArrayList<>();
        for (SpanNode span : spans) {
            if (span.name().equals(SPAN) && span.status() == SpanNode.Status.OK) {
                waits.add(span);
            }
        }
        waits.sort(Comparator.comparingLong(SpanNode::startNanos));
        List<Delay> delays = new ArrayList<>();
        for (int next = 0; next < waits.size(); ) {
            SpanNode first = waits.get(next);
            long from = first.startNanos();
            long latestEnd = first.endNanos();
            for (next++; next < waits.size() && waits.get(next).startNanos() < latestEnd; next++) {
                SpanNode wait = waits.get(next);
                latestEnd = Math.max(latestEnd, wait.endNanos());
                first = wait.endNanos() < first.endNanos() ? wait : first;
            }
            long nanos = outsideCalls(from, Math.min(first.endNanos(), root.endNanos()), calls);
            // A task that began after the root had ended held nobody up.
            if (nanos > 0 && first.endNanos() <= root.endNanos()) {
                delays.add(new Delay(first, nanos));
            }
        }
        return delays;
    }

    private static long outsideCalls(long from, long until, List<CallWork> calls) {
        long free = 0;
        long reached = from;
        for (int i = 0; i < calls.size() && calls.get(i).span().startNanos() < until; i++) {
            SpanNode call = calls.get(i).span();
            free += Math.max(0, call.startNanos() - reached);
            reached = Math.max(reached, call.endNanos());
        }
        return free + Math.max(0, until - reached);
    }
}
