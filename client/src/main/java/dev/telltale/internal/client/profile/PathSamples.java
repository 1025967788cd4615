package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.OutgoingCalls;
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

/** The samples and calling lines of merged traces, by the same paths of names as a {@link MergedTree}. Not thread-safe. */
public final class PathSamples {
    private static final int MAX_WHOLE_STACKS = 500;
    private static final int MAX_LINES = 100;

    private final Path root = new Path();
    private int paths;

    /** @param callingLines those of the path's queries and remote calls, the most often seen first */
    public record Detail(SelfTime selfTime, List<CodeLocation> callingLines) {
        public static final Detail NONE = new Detail(SelfTime.UNKNOWN, List.of());
    }

    private static final class Path {
        final Map<String, Path> children = new HashMap<>(2);
        final Map<CodeLocation, Long> lines = new HashMap<>(2);
        final SampleSum samples = new SampleSum(MAX_WHOLE_STACKS);
    }

    /**
     * For all that a model has seen.
     *
     * @param retained the model's traces, which are the only ones that still have their calling lines
     * @param programs how many programs fed the model. A profile does not say which program called which, so with
     *     several no sample can be placed on a path
     */
    public static PathSamples of(Profile profile, List<Trace> retained, int programs) {
        PathSamples all = new PathSamples();
        retained.forEach(trace -> all.add(trace, 0, false));
        for (ProfileEntry entry : programs > 1 ? List.<ProfileEntry>of() : profile.entries()) {
            Path path = all.root;
            for (String name : entry.spans()) {
                path = all.child(path, name);
            }
            if (path != null && !entry.spans().isEmpty()) {
                path.samples.add(entry.sample());
            }
        }
        return all;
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
            details.put(
                    node,
                    new Detail(
                            SelfTime.of(
                                    pair.path.samples.samples(),
                                    node.selfNanos(),
                                    node.totalNanos() - node.selfNanos()),
                            pair.path.lines.entrySet().stream()
                                    .sorted(Map.Entry.<CodeLocation, Long>comparingByValue()
                                            .reversed())
                                    .map(Map.Entry::getKey)
                                    .toList()));
            for (MergedTree.Node child : node.children()) {
                Path below = pair.path.children.get(child.name());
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
            Path path = child(parents.get(level), span.name());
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

    private @Nullable Path child(@Nullable Path parent, String name) {
        Path child = parent == null ? null : parent.children.get(name);
        if (parent != null && child == null && paths < MergedTree.MAX_NODES) {
            paths++;
            child = new Path();
            parent.children.put(name, child);
        }
        return child;
    }
}
