package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.analysis.StreamSpans;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/** Measures load by how many requests ran together. The newest traces are always retained, so those show it. */
final class RequestOverlap {
    private RequestOverlap() {}

    /** For each workload, the most roots that were open when one of its own began. */
    static Map<Workload, Integer> mostAtOnce(List<Trace> traces) {
        Map<Workload, Integer> most = new HashMap<>();
        PriorityQueue<Long> endsOfOpen = new PriorityQueue<>();
        List<SpanNode> roots = traces.stream()
                .filter(trace -> !trace.running())
                .map(Trace::root)
                .sorted(Comparator.comparingLong(SpanNode::startNanos))
                .toList();
        for (SpanNode root : roots) {
            Workload workload = Workload.of(root);
            if (workload.kind() != Workload.Kind.THREAD && !StreamSpans.isStream(root)) {
                while (!endsOfOpen.isEmpty() && endsOfOpen.peek() <= root.startNanos()) {
                    endsOfOpen.remove();
                }
                // A client can have its answer, and ask again, just before the server has finished.
                endsOfOpen.add(root.endNanos() - root.durationNanos() / 4);
                most.merge(workload, endsOfOpen.size(), Math::max);
            }
        }
        return most;
    }
}
