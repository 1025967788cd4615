package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives the paths of a {@link MergedTree} their samples and calling lines. They come from the merged traces themselves, or
 * for a whole model from its profile. Not thread-safe.
 */
public final class PathSamples {
    private static final int MAX_WHOLE_STACKS = 500;
    private static final int MAX_LINES = 100;

    private final Path root = new Path();
    private final boolean bySubject;
    private int paths;

    /**
     * @param callingLines those of the path's queries and remote calls, the most often seen first
     * @param share the part of the samples that is this path's. It is below 1 where the levels of a recursion share them
     */
    public record Detail(SelfTime selfTime, List<CodeLocation> callingLines, double share) {
        public static final Detail NONE = new Detail(SelfTime.UNKNOWN, List.of(), 1);
    }

    private static final class Path {
        final Map<String, Path> children = new HashMap<>(2);
        final Map<CodeLocation, Long> lines = new HashMap<>(2);
        final SampleSum samples = new SampleSum(MAX_WHOLE_STACKS);
    }

    /** @param bySubject whether it is for a tree from {@link MergedTree#snapshotBySubject} */
    public PathSamples(boolean bySubject) {
        this.bySubject = bySubject;
    }

    /**
     * The details of a tree of all that a model has seen.
     *
     * @param retained the model's traces, which are the only ones that still have their calling lines
     */
    public static Map<MergedTree.Node, Detail> of(
            MergedTree.Node top, List<ProfileEntry> entries, List<Trace> retained) {
        PathSamples lines = new PathSamples(ProfilePaths.hasSubjects(top));
        retained.forEach(trace -> lines.add(trace, 0, false));
        Map<MergedTree.Node, Detail> details = lines.details(top);
        ProfilePaths.match(top, entries)
                .forEach((node, shared) -> details.put(
                        node,
                        new Detail(
                                shared.selfTime(),
                                details.getOrDefault(node, Detail.NONE).callingLines,
                                shared.shareOf(node))));
        return details;
    }

    /** As {@link MergedTree#add(Trace, int)}. */
    public void add(Trace trace, int index) {
        add(trace, index, true);
    }

    /** The details of each node that has any. */
    public Map<MergedTree.Node, Detail> details(MergedTree.Node top) {
        record Pair(MergedTree.Node node, Path path) {}
        Map<MergedTree.Node, Detail> details = new HashMap<>();
        Deque<Pair> todo = new ArrayDeque<>(List.of(new Pair(top, root)));
        while (!todo.isEmpty()) {
            Pair pair = todo.pop();
            MergedTree.Node node = pair.node;
            SelfTime self =
                    SelfTime.of(pair.path.samples.samples(), node.selfNanos(), node.totalNanos() - node.selfNanos());
            List<CodeLocation> lines = pair.path.lines.entrySet().stream()
                    .sorted(Map.Entry.<CodeLocation, Long>comparingByValue().reversed())
                    .map(Map.Entry::getKey)
                    .toList();
            details.put(node, new Detail(self, lines, 1));
            for (MergedTree.Node child : node.children()) {
                Path below = pair.path.children.get(child.key());
                if (below != null) {
                    todo.push(new Pair(child, below));
                }
            }
        }
        return details;
    }

    private void add(Trace trace, int index, boolean withSamples) {
        List<SpanNode> spans = trace.spans();
        int base = spans.get(index).depth();
        List<@Nullable Path> parents = new ArrayList<>();
        parents.add(root);
        for (int i = index; i < spans.size() && (i == index || spans.get(i).depth() > base); i++) {
            SpanNode span = spans.get(i);
            int level = span.depth() - base;
            Path path =
                    child(parents.get(level), MergedTree.key(span.name(), bySubject ? SpanLabels.subject(span) : ""));
            parents.subList(level + 1, parents.size()).clear();
            parents.add(path);
            if (path != null) {
                if (withSamples) {
                    span.samples().forEach(path.samples::add);
                }
                CodeLocation line = CallingLines.own(span);
                if (line != null && path.lines.size() < MAX_LINES && OutgoingCalls.isCall(span)) {
                    path.lines.merge(line, 1L, Long::sum);
                }
            }
        }
    }

    private @Nullable Path child(@Nullable Path parent, String key) {
        Path child = parent == null ? null : parent.children.get(key);
        if (parent != null && child == null && paths < MergedTree.MAX_NODES) {
            paths++;
            child = new Path();
            parent.children.put(key, child);
        }
        return child;
    }
}
