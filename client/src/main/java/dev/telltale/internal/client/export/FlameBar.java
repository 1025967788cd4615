package dev.telltale.internal.client.export;

import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.SelfTime;
import dev.telltale.internal.client.recording.CallPath;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    /** As in {@link ProfileEntry#spans}: the root, and this many of the innermost names. */
    private static final int MAX_SPAN_NAMES = 64;

    /** The samples of one list of span names, and the self time of all the paths that have those names. */
    private static final class SharedSamples {
        final List<StackSample> samples = new ArrayList<>();
        long selfNanos;
        long childNanos;
        boolean hasPath;
        private @Nullable SelfTime selfTime;

        SelfTime selfTime() {
            if (selfTime == null) {
                selfTime = SelfTime.of(samples, selfNanos, childNanos);
            }
            return selfTime;
        }
    }

    /** Each parent comes before its children, and a span's sampled frames come before its child spans. */
    static List<FlameBar> inOrder(ExportTotals totals) {
        List<CallPath> paths = CallPath.inOrder(totals.paths());
        Map<MergedTree.Node, SharedSamples> samples = match(paths, totals.entries());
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
            SharedSamples shared = samples.get(node);
            if (shared != null && node.selfNanos() > 0) {
                double share = (double) node.selfNanos() / shared.selfNanos;
                addFrames(bars, path.depth() + 1, SampledFrame.divide(shared.selfTime(), node.selfNanos()), share);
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

    /**
     * Finds the samples of each path. A profile lists each span name once, so the levels of a recursion share their samples.
     * Its list starts at a request from another program, so a list that fits no whole path is tried on the ends of paths.
     */
    private static Map<MergedTree.Node, SharedSamples> match(List<CallPath> paths, List<ProfileEntry> entries) {
        Map<List<String>, SharedSamples> byNames = new HashMap<>();
        for (ProfileEntry entry : entries) {
            if (!entry.spans().isEmpty()) {
                SharedSamples shared = byNames.computeIfAbsent(entry.spans(), key -> new SharedSamples());
                shared.samples.add(entry.sample());
            }
        }
        Map<MergedTree.Node, SharedSamples> matches = new HashMap<>();
        if (byNames.isEmpty()) {
            return matches;
        }
        Map<MergedTree.Node, List<String>> unmatched = new HashMap<>();
        List<List<String>> namesByDepth = new ArrayList<>(List.of(List.of()));
        String rootName = "";
        for (CallPath path : paths.subList(1, paths.size())) {
            rootName = path.depth() == 1 ? path.node().name() : rootName;
            namesByDepth.subList(path.depth(), namesByDepth.size()).clear();
            List<String> names = new ArrayList<>(namesByDepth.get(path.depth() - 1));
            names.remove(path.node().name());
            names.add(path.node().name());
            names.subList(0, Math.max(0, names.size() - MAX_SPAN_NAMES)).clear();
            if (!names.contains(rootName)) {
                names.add(0, rootName);
            }
            namesByDepth.add(names);
            SharedSamples shared = byNames.get(names);
            if (shared == null) {
                unmatched.put(path.node(), names);
            } else {
                shared.hasPath = true;
                matches.put(path.node(), shared);
            }
        }
        unmatched.forEach((node, names) -> IntStream.range(1, names.size())
                .mapToObj(from -> byNames.get(names.subList(from, names.size())))
                .filter(shared -> shared != null && !shared.hasPath)
                .findFirst()
                .ifPresent(shared -> matches.put(node, shared)));
        matches.forEach((node, shared) -> {
            shared.selfNanos += node.selfNanos();
            shared.childNanos += node.totalNanos() - node.selfNanos();
        });
        return matches;
    }
}
