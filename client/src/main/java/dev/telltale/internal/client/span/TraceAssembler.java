package dev.telltale.internal.client.span;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.SpanNode.Status;
import dev.telltale.internal.protocol.RecordCursor;
import dev.telltale.internal.protocol.RecordKind;
import dev.telltale.internal.protocol.Records;
import dev.telltale.internal.protocol.sample.CallSite;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Builds trees from starts and endings that come in any order, from any number of programs. A parent that has not been
 * seen gets a placeholder; if that is still one when its child is finished, the child is an orphan. Not thread-safe.
 */
public final class TraceAssembler {
    /** A finished tree waits this long for work that its root started, and for its other programs' streams. */
    private static final long LINGER_NANOS = 250_000_000;
    /** With more roots than this waiting, they are finished at once, to save memory and time. */
    private static final int MAX_LINGERING = 4_096;
    /** A root that has ended waits this long for children that are still running. */
    private static final long STRAGGLER_NANOS = 10_000_000_000L;

    private static final long SWEEP_NANOS = 250_000_000;
    private static final long LOST_AFTER_NANOS = 2_000_000_000L;
    private static final int MAX_MARKS = 10_000;

    private final long budget;
    private final Consumer<Trace> finished;
    private final UnfinishedSpans spans = new UnfinishedSpans();
    private final Map<ProgramRun, Feed> feeds = new HashMap<>();
    private long weight;

    /** One program's ended roots, and how far its stream has come. */
    private static final class Feed {
        final Deque<SpanNode> ended = new ArrayDeque<>();
        final List<SpanNode> withStragglers = new ArrayList<>();
        long nowNanos;
        long sweptNanos;
    }

    public TraceAssembler(MemoryBudget budget, Consumer<Trace> finished) {
        this.budget = budget.assembling();
        this.finished = finished;
    }

    public void start(
            ProgramRun source,
            PrefixState prefix,
            RecordCursor record,
            long timeNanos,
            String thread,
            byte @Nullable [] fields) {
        SpanNode node = identify(spans.getOpen(record.span()), source, prefix, record, thread);
        if (node != null && !node.sawStart) {
            node.sawStart = true;
            node.startNanos = timeNanos;
            node.thread = thread;
            node.startFields = fields;
            node.alignStart();
            node.tentative = record.has(Records.TENTATIVE) && node.status == Status.RUNNING;
            addWeight(node, fields == null ? 0 : MemoryBudget.units(fields.length));
        }
    }

    /** Returns the span, whose start may still be to come. */
    public @Nullable SpanNode end(
            ProgramRun source,
            PrefixState prefix,
            RecordCursor record,
            long timeNanos,
            String thread,
            byte @Nullable [] fields) {
        SpanNode node = identify(spans.get(record.span()), source, prefix, record, thread);
        if (node != null && (node.status == Status.RUNNING || node.status == Status.LOST)) {
            node.status = record.kind() == RecordKind.STOP ? Status.OK : Status.ERROR;
            node.tentative = false;
            node.durationNanos = Math.max(0, record.durationNanos());
            node.startNanos = node.sawStart ? node.startNanos : timeNanos - node.durationNanos;
            node.endedNanos = timeNanos;
            node.endFields = fields;
            node.alignStart();
            addWeight(node, fields == null ? 0 : MemoryBudget.units(fields.length));
            if (node.sawStart) {
                spans.complete(node);
            }
            if (node.isRoot()) {
                feed(source).ended.add(node);
            }
        }
        return node;
    }

    /** Whether a span has room for another plain event. If not, it counts one as omitted. */
    public boolean takesMark(long spanId) {
        SpanNode node = spans.get(spanId);
        if (node == null || node.marks().size() < MAX_MARKS) {
            return true;
        }
        node.omittedMarks++;
        return false;
    }

    public void mark(EventRecord event, int fieldBytes) {
        SpanNode node = node(event.spanId());
        if (node.marks == null) {
            node.marks = new ArrayList<>(2);
        }
        node.marks.add(event);
        if (node.isPlaceholder()) {
            node.source = event.source();
            node.startNanos = event.timeNanos();
        }
        addWeight(node, MemoryBudget.SPAN_UNITS + MemoryBudget.units(fieldBytes));
    }

    /** Puts a sample into its span. Returns the span, or null if there is none or its tree is finished. */
    public @Nullable SpanNode addSample(StackSample sample) {
        SpanNode node = sample.span() == 0 ? null : spans.get(sample.span());
        if (node == null || node.isPlaceholder()) {
            return null;
        }
        addWeight(node, stacks(node).add(sample));
        return node;
    }

    public void addCallSite(CallSite site) {
        SpanNode node = spans.get(site.span());
        // A reactive call has two stacks. The later one is from where it was assembled, and has the better line.
        if (node != null
                && (stacks(node).callSite.isEmpty()
                        || !site.stack().toApplication().isEmpty())) {
            stacks(node).callSite = site.stack();
            addWeight(node, SpanStacks.units(site.stack()));
        }
    }

    private static SpanStacks stacks(SpanNode node) {
        if (node.stacks == null) {
            node.stacks = new SpanStacks();
        }
        return node.stacks;
    }

    /** Finishes what a program's tick shows to be complete. */
    public void tick(ProgramRun source, long nowNanos) {
        Feed feed = feed(source);
        feed.nowNanos = nowNanos;
        if (nowNanos - feed.sweptNanos >= SWEEP_NANOS || nowNanos < feed.sweptNanos) {
            feed.sweptNanos = nowNanos;
            sweep(source, feed);
        }
        for (SpanNode root = feed.ended.peek(); root != null; root = feed.ended.peek()) {
            if (nowNanos - root.endedNanos <= (feed.ended.size() > MAX_LINGERING ? 0 : LINGER_NANOS)) {
                break;
            }
            feed.ended.remove();
            if (!finishIfComplete(root, nowNanos)) {
                feed.withStragglers.add(root);
            }
        }
        spans.releaseOldestFinished();
    }

    /** Finishes every tree of a program that has gone. Spans that were open stay marked as running. */
    public void close(ProgramRun source) {
        List<SpanNode> own = spans.select(node -> node.source == source);
        own.stream().filter(node -> node.tentative && !node.prefix.spannable).forEach(this::removeFalseStart);
        own.stream()
                .filter(node -> node.status == Status.RUNNING && mayBeLost(node))
                .forEach(node -> node.status = Status.LOST);
        own.sort(Comparator.comparingLong(SpanNode::endNanos));
        own.stream().filter(node -> !node.finished && node.isRoot()).forEach(this::finish);
        own.stream()
                .filter(node -> !node.finished && node.isPlaceholder() && node.firstChild == null)
                .forEach(this::forget);
        feeds.remove(source);
        spans.compact();
    }

    /** Over budget, the largest trees are finished early. Their later spans become orphans. */
    public void keepWithinBudget() {
        if (weight <= budget) {
            return;
        }
        record Weighed(SpanNode root, long weight) {}
        List<Weighed> roots = new ArrayList<>();
        for (SpanNode root : spans.select(SpanNode::isRoot)) {
            long total = 0;
            for (SpanNode node = root; node != null; node = node.following(root)) {
                total += node.weight;
            }
            roots.add(new Weighed(root, total));
        }
        roots.sort(
                Comparator.comparingLong(Weighed::weight).reversed().thenComparingLong(each -> each.root.startNanos));
        for (int i = 0; i < roots.size() && weight > budget / 2; i++) {
            finish(roots.get(i).root());
        }
        if (weight > budget / 2) {
            // No tree is left: these are placeholders, or spans that claim to be their own ancestors.
            spans.select(node -> true).forEach(this::forget);
        }
        feeds.values().forEach(feed -> feed.ended.removeIf(node -> node.finished));
        spans.compact();
    }

    /** Copies of the trees that have a span still running, oldest first. */
    public List<Trace> running(int limit) {
        List<SpanNode> roots = spans.select(node -> node.isRoot() && !node.tentative && hasRunningSpan(node));
        return roots.stream()
                .sorted(Comparator.comparingLong(SpanNode::startNanos))
                .limit(limit)
                .map(root -> Trace.snapshot(root, nowFor(root)))
                .toList();
    }

    /** A copy of the unfinished tree that holds a span. */
    public Optional<Trace> containing(long spanId) {
        SpanNode node = spans.get(spanId);
        for (int steps = spans.upperBound(); node != null && !node.isRoot() && steps > 0; steps--) {
            node = node.parent;
        }
        return node == null || !node.isRoot() ? Optional.empty() : Optional.of(Trace.snapshot(node, nowFor(node)));
    }

    private @Nullable SpanNode identify(
            @Nullable SpanNode known, ProgramRun source, PrefixState prefix, RecordCursor record, String thread) {
        long id = record.span();
        if (id == 0) {
            return null;
        }
        SpanNode node = known == null ? placeholder(id) : known;
        if (node.isPlaceholder()) {
            node.prefix = prefix;
            node.source = source;
            node.thread = thread;
            node.remoteParent = record.has(Records.REMOTE_PARENT);
            if (record.has(Records.HAS_TRACE)) {
                node.foreignTraceId = new long[] {record.traceHigh(), record.traceLow()};
            }
            linkToParent(node, record.parent());
        }
        return node;
    }

    private void linkToParent(SpanNode node, long parentId) {
        node.parentId = parentId == node.id ? 0 : parentId;
        if (node.parentId != 0) {
            node(parentId).append(node);
        }
    }

    private SpanNode node(long id) {
        SpanNode node = spans.get(id);
        return node == null ? placeholder(id) : node;
    }

    private SpanNode placeholder(long id) {
        SpanNode node = new SpanNode(id);
        spans.addOpen(node);
        addWeight(node, MemoryBudget.SPAN_UNITS);
        return node;
    }

    private void addWeight(SpanNode node, int units) {
        node.weight += units;
        weight += units;
    }

    private void sweep(ProgramRun source, Feed feed) {
        long now = feed.nowNanos;
        for (SpanNode node : spans.selectOpen(each -> each.status == Status.RUNNING && each.source == source)) {
            long age = now - node.startNanos;
            if (node.isPlaceholder()) {
                if (node.firstChild == null && age > LOST_AFTER_NANOS) {
                    forget(node);
                }
            } else if (node.tentative && node.prefix.spannable) {
                node.tentative = false;
            } else if (node.tentative && age > Records.TENTATIVE_NANOS + LINGER_NANOS) {
                removeFalseStart(node);
            } else if (age > LOST_AFTER_NANOS && mayBeLost(node)) {
                node.status = Status.LOST;
                queueIfRoot(node);
            }
        }
        feed.withStragglers.removeIf(root -> finishIfComplete(root, now));
        spans.compact();
    }

    private static boolean mayBeLost(SpanNode node) {
        return node.startNanos <= node.prefix.endingsDroppedNanos;
    }

    /** The start was a plain event after all, so its children belong to its parent. */
    private void removeFalseStart(SpanNode node) {
        for (SpanNode child : node.children()) {
            child.unlink();
            linkToParent(child, node.parentId);
            queueIfRoot(child);
        }
        detach(node);
        forget(node);
    }

    private void queueIfRoot(SpanNode node) {
        if (node.isRoot() && node.status != Status.RUNNING) {
            feed(node.source).ended.add(node);
        }
    }

    /** Returns false if the tree has to be looked at again. */
    private boolean finishIfComplete(SpanNode root, long nowNanos) {
        if (root.finished || !root.isRoot()) {
            return true;
        }
        if (root.firstChild != null && nowNanos - root.endedNanos < STRAGGLER_NANOS && hasRunningSpan(root)) {
            return false;
        }
        finish(root);
        return true;
    }

    private static boolean hasRunningSpan(SpanNode root) {
        for (SpanNode node = root; node != null; node = node.following(root)) {
            if (node.status == Status.RUNNING) {
                return true;
            }
        }
        return false;
    }

    private void finish(SpanNode root) {
        detach(root);
        Trace trace = new Trace(root, root.status == Status.RUNNING || root.firstChild != null ? nowFor(root) : 0);
        for (int i = 0; i < trace.size(); i++) {
            forget(trace.span(i));
        }
        finished.accept(trace);
    }

    private void detach(SpanNode node) {
        SpanNode parent = node.parent;
        node.unlink();
        if (parent != null && parent.isPlaceholder() && parent.firstChild == null) {
            forget(parent);
        }
    }

    private void forget(SpanNode node) {
        if (!node.finished) {
            spans.finish(node);
            weight -= node.weight;
        }
    }

    private long nowFor(SpanNode node) {
        Feed feed = feeds.get(node.source);
        return feed == null ? node.endNanos() : feed.nowNanos;
    }

    private Feed feed(ProgramRun source) {
        Feed feed = feeds.get(source);
        if (feed == null) {
            feed = new Feed();
            feeds.put(source, feed);
        }
        return feed;
    }
}
