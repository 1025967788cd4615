package dev.telltale.internal.client.span;

import dev.telltale.internal.client.event.Ids;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.span.SpanNode.Status;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A root span and everything below it. It never changes, and any thread may read it. */
public final class Trace {
    private final SpanNode[] spans;
    private long endNanos = Long.MIN_VALUE;
    private int maxDepth;
    private int weight;
    private boolean failed;
    private boolean running;
    private volatile @Nullable ShortNames shortNames;

    /** Takes over a tree that has no parent: sorts it, and works out its times. Spans still open reach to {@code nowNanos}. */
    Trace(SpanNode root, long nowNanos) {
        int size = 0;
        for (SpanNode node = root; node != null; node = node.following(root)) {
            sortChildren(node);
            node.depth = node.parent == null ? 0 : node.parent.depth + 1;
            size++;
        }
        spans = new SpanNode[size];
        size = 0;
        for (SpanNode node = root; node != null; node = node.following(root)) {
            spans[size++] = node;
        }
        // Backwards, so that a span's children have their times before it needs them.
        for (int i = size - 1; i >= 0; i--) {
            measure(spans[i], nowNanos);
        }
    }

    /** A copy of a tree that is still being assembled. */
    static Trace snapshot(SpanNode root, long nowNanos) {
        SpanNode copyRoot = root.copy();
        SpanNode original = root;
        SpanNode copy = copyRoot;
        for (SpanNode node = root.following(root); node != null; node = node.following(root)) {
            while (original != node.parent && original.parent != null && copy.parent != null) {
                original = original.parent;
                copy = copy.parent;
            }
            SpanNode child = node.copy();
            copy.append(child);
            original = node;
            copy = child;
        }
        return new Trace(copyRoot, nowNanos);
    }

    public SpanNode root() {
        return spans[0];
    }

    /** Every span: each parent before its children, and children in order of their starts. */
    public List<SpanNode> spans() {
        return Collections.unmodifiableList(Arrays.asList(spans));
    }

    /** The span at an index of {@link #spans}, and then all the spans below it. */
    public List<SpanNode> subtree(int index) {
        int end = index + 1;
        while (end < spans.length && spans[end].depth > spans[index].depth) {
            end++;
        }
        return spans().subList(index, end);
    }

    public int size() {
        return spans.length;
    }

    public int maxDepth() {
        return maxDepth;
    }

    /** The latest end of any span, which is after the root's where work outlives it. */
    public long endNanos() {
        return endNanos;
    }

    /** Whether any span failed. */
    public boolean failed() {
        return failed;
    }

    /** Whether any span had not ended. */
    public boolean running() {
        return running;
    }

    /** Whether the root has a parent in the same program that is missing: dropped, or begun or finished out of sight. */
    public boolean orphan() {
        return root().parentId != 0 && !root().remoteParent;
    }

    /** The W3C trace id. An orphan's is made from its own id, unless it came from outside. */
    public String traceId() {
        long[] foreign = root().foreignTraceId;
        return foreign == null ? Ids.trace(root().source.traceSalt(), root().id) : Ids.trace(foreign[0], foreign[1]);
    }

    /** The short forms of its spans' names. */
    public ShortNames shortNames() {
        ShortNames known = shortNames;
        if (known == null) {
            known = ShortNames.among(Arrays.stream(spans).map(SpanNode::name).collect(Collectors.toSet()));
            shortNames = known;
        }
        return known;
    }

    public Optional<SpanNode> find(long spanId) {
        for (SpanNode span : spans) {
            if (span.id == spanId) {
                return Optional.of(span);
            }
        }
        return Optional.empty();
    }

    @Override
    public String toString() {
        return root().name() + " (" + size() + " spans)";
    }

    SpanNode span(int index) {
        return spans[index];
    }

    /** Roughly the bytes that it keeps alive, in units of {@link MemoryBudget#UNIT_BYTES}. */
    int weight() {
        return weight;
    }

    private void measure(SpanNode node, long nowNanos) {
        if (node.status == Status.RUNNING) {
            node.durationNanos = Math.max(0, nowNanos - node.startNanos);
        } else if (node.status == Status.LOST) {
            for (SpanNode child = node.firstChild; child != null; child = child.next) {
                node.durationNanos = Math.max(node.durationNanos, child.endNanos() - node.startNanos);
            }
        }
        long covered = 0;
        long reached = node.startNanos;
        for (SpanNode child = node.firstChild; child != null; child = child.next) {
            long until = Math.min(child.endNanos(), node.endNanos());
            if (isInterleavedQuery(child)) {
                covered += Math.max(0, until - child.startNanos);
            } else {
                covered += Math.max(0, until - Math.max(child.startNanos, reached));
                reached = Math.max(reached, until);
            }
        }
        node.selfNanos = Math.max(0, node.durationNanos - covered);
        endNanos = Math.max(endNanos, node.endNanos());
        maxDepth = Math.max(maxDepth, node.depth);
        failed |= node.status == Status.ERROR;
        running |= node.status == Status.RUNNING;
        weight += node.weight;
    }

    /**
     * A query's duration adds up its fetches, so it can seem to overlap the calls that its thread made between rows. It
     * shares no time with them.
     */
    public static boolean isInterleavedQuery(SpanNode span) {
        SpanNode next = span.next;
        return next != null
                && next.startNanos < span.endNanos()
                && span.name().startsWith("jdbc.")
                && span.parent != null
                && span.thread.equals(span.parent.thread)
                && span.thread.equals(next.thread)
                && span.fields().measurements().containsKey("fetch_duration");
    }

    private static void sortChildren(SpanNode node) {
        SpanNode child = node.firstChild;
        while (child != null && child.next != null && child.startNanos <= child.next.startNanos) {
            child = child.next;
        }
        if (child != null && child.next != null) {
            List<SpanNode> children = node.children();
            children.sort(Comparator.comparingLong(SpanNode::startNanos));
            node.firstChild = null;
            children.forEach(node::append);
        }
    }
}
