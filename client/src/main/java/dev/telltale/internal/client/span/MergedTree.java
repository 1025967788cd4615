package dev.telltale.internal.client.span;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds traces up by the path of names from the root, as a flame graph shows them. Not thread-safe. */
public final class MergedTree {
    /** Past this many paths, a span on a new path counts as its parent's own time. */
    public static final int MAX_NODES = 100_000;

    private final Node root = new Node("");
    private @Nullable Node[] path = new Node[16];
    private int nodes;

    /** One path of names. Those from {@link #snapshot} no longer change. */
    public static final class Node {
        private final String name;
        private final Map<String, Node> byName = new HashMap<>();
        private List<Node> children = List.of();
        private long count;
        private long errors;
        private long totalNanos;
        private long selfNanos;

        private Node(String name) {
            this.name = name;
        }

        public String name() {
            return name;
        }

        public long count() {
            return count;
        }

        public long errors() {
            return errors;
        }

        /** Where children ran in parallel, their totals can add up to more than this. */
        public long totalNanos() {
            return totalNanos;
        }

        public long selfNanos() {
            return selfNanos;
        }

        /** Heaviest first. */
        public List<Node> children() {
            return children;
        }
    }

    public void add(Trace trace) {
        add(trace, 0);
    }

    /** Adds one span of a trace, by its index in {@link Trace#spans}, and all below it, as if it were a root. */
    public void add(Trace trace, int index) {
        int base = trace.span(index).depth;
        if (path.length <= trace.maxDepth()) {
            path = Arrays.copyOf(path, trace.maxDepth() + 1);
        }
        for (int i = index; i < trace.size() && (i == index || trace.span(i).depth > base); i++) {
            SpanNode span = trace.span(i);
            int level = span.depth - base;
            Node parent = level == 0 ? root : path[level - 1];
            Node node = parent == null ? null : child(parent, span.name());
            path[level] = node;
            if (node != null) {
                node.count++;
                node.errors += span.status == SpanNode.Status.ERROR ? 1 : 0;
                node.totalNanos += span.durationNanos;
                node.selfNanos += span.selfNanos;
            } else if (parent != null) {
                parent.selfNanos += span.durationNanos;
            }
        }
        root.count++;
        root.totalNanos += trace.span(index).durationNanos;
    }

    /** Adds the sums of one path. Paths come parents first, from the nameless root at depth 0. */
    public void addSums(int depth, String name, long count, long errors, long totalNanos, long selfNanos) {
        if (path.length <= depth) {
            path = Arrays.copyOf(path, depth * 2);
        }
        Node parent = depth == 0 ? null : path[depth - 1];
        Node node = depth == 0 ? root : parent == null ? null : child(parent, name);
        path[depth] = node;
        if (node != null) {
            node.count += count;
            node.errors += errors;
            node.totalNanos += totalNanos;
            node.selfNanos += selfNanos;
        }
    }

    /** A nameless node whose children are the roots, and whose count and total are theirs together. */
    public Node snapshot() {
        record Pair(Node original, Node copy) {}
        Node top = copy(root);
        Deque<Pair> todo = new ArrayDeque<>(List.of(new Pair(root, top)));
        while (!todo.isEmpty()) {
            Pair pair = todo.pop();
            List<Node> children = new ArrayList<>();
            for (Node child : pair.original.byName.values()) {
                Node copy = copy(child);
                children.add(copy);
                todo.push(new Pair(child, copy));
            }
            children.sort(Comparator.comparingLong(Node::totalNanos).reversed().thenComparing(Node::name));
            pair.copy.children = children;
        }
        return top;
    }

    private @Nullable Node child(Node parent, String name) {
        Node child = parent.byName.get(name);
        if (child == null && nodes < MAX_NODES) {
            nodes++;
            child = new Node(name);
            parent.byName.put(name, child);
        }
        return child;
    }

    private static Node copy(Node node) {
        Node copy = new Node(node.name);
        copy.count = node.count;
        copy.errors = node.errors;
        copy.totalNanos = node.totalNanos;
        copy.selfNanos = node.selfNanos;
        return copy;
    }
}
