package dev.telltale.internal.client.span;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The spans of the trees that are being assembled, by id.
 *
 * <p>Most have ended and are only waiting for a tick, and nothing asks for those but work that outlives its parent. So they
 * wait in a queue, and get into a table only when a look-up needs them. The table that is searched for every record then holds just
 * the open spans, and stays in the processor's cache.
 */
final class UnfinishedSpans {
    private static final int MAX_QUEUED = 1 << 15;

    private final SpanTable open = new SpanTable();
    private final SpanTable ended = new SpanTable();
    /** Finished spans leave it only from its head. */
    private final Deque<SpanNode> queued = new ArrayDeque<>();

    /** No tree has more spans than this. */
    int upperBound() {
        return open.size() + ended.size() + queued.size();
    }

    /** A span that lacks its start, its ending or both. */
    @Nullable
    SpanNode getOpen(long id) {
        return open.get(id);
    }

    @Nullable
    SpanNode get(long id) {
        SpanNode node = open.get(id);
        if (node != null) {
            return node;
        }
        indexQueued();
        return ended.get(id);
    }

    void addOpen(SpanNode node) {
        open.add(node);
    }

    /** Notes that a span has both its start and its ending. */
    void complete(SpanNode node) {
        open.remove(node);

        queued.add(node);
    }

    void finish(SpanNode node) {
        node.finished = true;
        if (node.poolIndex != SpanTable.IN_NO_TABLE) {
            open.remove(node);
            ended.remove(node);
        }
    }

    List<SpanNode> selectOpen(Predicate<SpanNode> wanted) {
        return open.select(wanted);
    }

    List<SpanNode> select(Predicate<SpanNode> wanted) {
        List<SpanNode> selected = open.select(wanted);
        selected.addAll(ended.select(wanted));
        queued.stream().filter(node -> !node.finished && wanted.test(node)).forEach(selected::add);
        return selected;
    }

    /** A span of a long trace can block the queue, and is moved aside once many wait behind it. */
    void releaseOldestFinished() {
        while (!queued.isEmpty() && (queued.peek().finished || queued.size() > MAX_QUEUED)) {
            index(queued.remove());
        }
    }

    /** Releases every finished span, and the memory that a burst needed. */
    void compact() {
        indexQueued();
        open.shrink();
        ended.shrink();
    }

    private void indexQueued() {
        for (SpanNode node = queued.poll(); node != null; node = queued.poll()) {
            index(node);
        }
    }

    private void index(SpanNode node) {
        if (!node.finished) {
            ended.add(node);
        }
    }
}
