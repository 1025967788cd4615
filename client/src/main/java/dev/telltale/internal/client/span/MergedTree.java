package dev.telltale.internal.client.span;

import dev.telltale.internal.client.names.ShortNames;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Adds traces up by the path of names from the root, as a flame graph shows them. It can also keep spans of one name apart
 * by their subject, such as a route or a statement. Not thread-safe.
 */
public final class MergedTree {
    /** Past this many paths, a span on a new path counts as its parent's own time. */
    public static final int MAX_NODES = 100_000;

    /** Past these, a span with a new subject is added up under its name alone. */
    private static final int MAX_SUBJECTS = 10_000;

    private static final int MAX_SUBJECTS_OF_A_NAME = 500;

    private final Node root = new Node("", "");
    private final Subjects subjects;
    private @Nullable Node[] path = new Node[16];
    private int nodes;
    private int subjectNodes;
    private boolean hasSums;

    /** Tells apart spans that have the same name. */
    public interface Subjects {
        /** Whether a span of this name can have a subject. */
        boolean appliesTo(String name);

        /** Empty if it has none. */
        String of(SpanNode span);
    }

    /** A tree by names alone. */
    public MergedTree() {
        this(new Subjects() {
            @Override
            public boolean appliesTo(String name) {
                return false;
            }

            @Override
            public String of(SpanNode span) {
                return "";
            }
        });
    }

    public MergedTree(Subjects subjects) {
        this.subjects = subjects;
    }

    /** One path of names. Those from {@link #snapshot} no longer change. */
    public static final class Node {
        private final String name;
        private final String subject;
        private final Map<String, Node> byName = new HashMap<>();

        /** Its siblings of the same name, by subject. Null if spans of this name have no subjects. */
        private @Nullable Map<String, Node> bySubject;

        private List<Node> children = List.of();
        private long count;
        private long errors;
        private long totalNanos;
        private long selfNanos;

        private Node(String name, String subject) {
            this.name = name;
            this.subject = subject;
        }

        /** The route, statement or address of its spans; empty if it stands for a name alone. */
        public String subject() {
            return subject;
        }

        /** Tells it from its siblings. */
        public String key() {
            return MergedTree.key(name, subject);
        }

        /** What users see. */
        public String label(ShortNames names) {
            return subject.isEmpty() ? names.of(name) : subject;
        }

        /** The short forms of all the names below it. */
        public ShortNames shortNames() {
            Set<String> names = new HashSet<>();
            Deque<Node> todo = new ArrayDeque<>(children);
            while (!todo.isEmpty()) {
                Node node = todo.pop();
                names.add(node.name);
                todo.addAll(node.children);
            }
            return ShortNames.among(names);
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
            node = node == null || node.bySubject == null ? node : sibling(node, node.bySubject, subjects.of(span));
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
        hasSums = true;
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

    /** A nameless node whose children are the roots, and whose count and total are theirs together. It is by names alone. */
    public Node snapshot() {
        return snapshot(false);
    }

    /**
     * As {@link #snapshot}, with a path for each subject. The sums in a saved recording are by name, so a tree that has any
     * stays by name: a subject's figures would lack most of its spans.
     */
    public Node snapshotBySubject() {
        return snapshot(!hasSums);
    }

    /** As {@link Node#key}. */
    public static String key(String name, String subject) {
        return subject.isEmpty() ? name : name + " " + subject;
    }

    private Node snapshot(boolean bySubject) {
        record Pair(List<Node> originals, Node copy) {}
        Node top = sum(List.of(root), "");
        Deque<Pair> todo = new ArrayDeque<>(List.of(new Pair(List.of(root), top)));
        while (!todo.isEmpty()) {
            Pair pair = todo.pop();
            Map<String, List<Node>> alike = new HashMap<>();
            for (Node original : pair.originals) {
                for (Node child : childrenOf(original)) {
                    alike.computeIfAbsent(bySubject ? child.key() : child.name, key -> new ArrayList<>(1))
                            .add(child);
                }
            }
            List<Node> children = new ArrayList<>();
            for (List<Node> same : alike.values()) {
                Node copy = sum(same, bySubject ? same.get(0).subject : "");
                children.add(copy);
                todo.push(new Pair(same, copy));
            }
            children.sort(Comparator.comparingLong(Node::totalNanos).reversed().thenComparing(Node::key));
            pair.copy.children = children;
        }
        return top;
    }

    private static List<Node> childrenOf(Node parent) {
        List<Node> children = new ArrayList<>();
        for (Node child : parent.byName.values()) {
            if (child.bySubject != null) {
                children.addAll(child.bySubject.values());
            }
            // A name whose spans all have subjects only leads to them.
            if (child.bySubject == null || child.bySubject.isEmpty() || child.count > 0) {
                children.add(child);
            }
        }
        return children;
    }

    private @Nullable Node child(Node parent, String name) {
        Node child = parent.byName.get(name);
        if (child == null && nodes < MAX_NODES) {
            nodes++;
            child = new Node(name, "");
            child.bySubject = subjects.appliesTo(name) ? new HashMap<>() : null;
            parent.byName.put(name, child);
        }
        return child;
    }

    private Node sibling(Node named, Map<String, Node> siblings, String subject) {
        Node sibling = subject.isEmpty() ? named : siblings.get(subject);
        if (sibling == null && subjectNodes < MAX_SUBJECTS && siblings.size() < MAX_SUBJECTS_OF_A_NAME) {
            subjectNodes++;
            sibling = new Node(named.name, subject);
            siblings.put(subject, sibling);
        }
        return sibling == null ? named : sibling;
    }

    private static Node sum(List<Node> nodes, String subject) {
        Node sum = new Node(nodes.get(0).name, subject);
        for (Node node : nodes) {
            sum.count += node.count;
            sum.errors += node.errors;
            sum.totalNanos += node.totalNanos;
            sum.selfNanos += node.selfNanos;
        }
        return sum;
    }
}
