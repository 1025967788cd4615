package dev.telltale.internal.client.export;

import dev.telltale.internal.client.profile.PathSamples;
import dev.telltale.internal.client.recording.CallPath;
import dev.telltale.internal.client.span.MergedTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One bar of an exported flame graph: a path of spans, a group of threads, or a frame from samples.
 *
 * @param depth 0 for the nameless root, whose figures are those of the traces alone
 * @param count calls for a span, and otherwise samples
 * @param selfNanos for a span, all its measured self time. The sampled bars directly below it divide that time
 * @param at for a span its call sites, and for a frame the line with the most time; empty if unknown
 */
record FlameBar(
        int depth, String name, boolean sampled, long count, long errors, long totalNanos, long selfNanos, String at) {
    /** Each parent comes before its children, and a span's sampled frames come before its child spans. */
    static List<FlameBar> inOrder(ExportTotals totals) {
        List<CallPath> paths = CallPath.inOrder(totals.paths());
        Map<MergedTree.Node, PathSamples.Detail> details = PathSamples.of(totals.paths(), totals.entries(), List.of());
        List<FlameBar> bars = new ArrayList<>();
        List<String> names = new ArrayList<>();
        for (CallPath path : paths) {
            MergedTree.Node node = path.node();
            if (path.depth() > 0) {
                names.subList(path.depth() - 1, names.size()).clear();
                names.add(node.name());
            }
            bars.add(new FlameBar(
                    path.depth(),
                    node.name(),
                    false,
                    node.count(),
                    node.errors(),
                    node.totalNanos(),
                    node.selfNanos(),
                    totals.callSites().describe(names)));
            PathSamples.Detail detail = details.get(node);
            if (detail != null && !detail.selfTime().parts().isEmpty() && node.selfNanos() > 0) {
                addFrames(
                        bars,
                        path.depth() + 1,
                        SampledFrame.divide(detail.selfTime(), node.selfNanos()),
                        detail.share());
            }
        }
        for (ThreadGroupSamples group : ThreadGroupSamples.of(totals.entries())) {
            bars.add(new FlameBar(1, group.name(), true, group.count(), 0, group.nanos(), 0, ""));
            addFrames(bars, 2, SampledFrame.divide(group.samples(), group.nanos()), 1);
        }
        return bars;
    }

    private static void addFrames(List<FlameBar> bars, int depth, List<SampledFrame> frames, double share) {
        for (SampledFrame frame : frames) {
            bars.add(new FlameBar(
                    depth + frame.depth(),
                    frame.name(),
                    true,
                    Math.round(frame.samples() * share),
                    0,
                    frame.totalNanos(),
                    frame.selfNanos(),
                    Objects.toString(frame.at(), "")));
        }
    }
}
