package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Lays out one trace on a time axis. Children that overlap get separate lanes, each as deep as its subtrees. */
public final class TimeOrder {
    private final Trace trace;
    private final List<SpanNode> spans;
    private final @Nullable Repeat[] repeats;
    /** The levels from the top of a span's first lane to its own. */
    private final int[] laneTops;

    private final @Nullable SampleBlock[] blocks;
    private final long openSpanId;

    /** The boxes that are no spans: brackets and samples. */
    private int extraBoxes;

    private TimeOrder(Trace trace, long openSpanId) {
        this.trace = trace;
        this.openSpanId = openSpanId;
        spans = trace.spans();
        repeats = new Repeat[spans.size()];
        laneTops = new int[spans.size()];
        blocks = new SampleBlock[spans.size()];
    }

    public static FlameLayout of(Trace trace) {
        return of(trace, null);
    }

    /** @param openSpanId the span whose samples have their frames below them; null for the one with the most self time */
    public static FlameLayout of(Trace trace, @Nullable Long openSpanId) {
        TimeOrder layout = new TimeOrder(trace, spanToOpen(trace, openSpanId));
        layout.measure();
        return layout.place();
    }

    /** Backwards, so that each subtree has its extent and height before its parent needs them. */
    private void measure() {
        int size = spans.size();
        int[] after = new int[size];
        int[] heights = new int[size];
        long[] fromNanos = new long[size];
        long[] untilNanos = new long[size];
        Lanes lanes = new Lanes();
        for (int i = size - 1; i >= 0; i--) {
            SpanNode span = spans.get(i);
            fromNanos[i] = span.startNanos();
            untilNanos[i] = span.endNanos();
            lanes.clear();
            int child = i + 1;
            for (; child < size && spans.get(child).depth() > span.depth(); child = after[child]) {
                laneTops[child] = lanes.place(fromNanos[child], untilNanos[child], heights[child]);
                fromNanos[i] = Math.min(fromNanos[i], fromNanos[child]);
                untilNanos[i] = Math.max(untilNanos[i], untilNanos[child]);
            }
            after[i] = child;
            repeats[i] = Repeat.largest(Repeat.under(span));
            int bracket = repeats[i] == null ? 0 : 1;
            int childLevels = lanes.stack();
            SampleBlock block = SampleBlock.of(span, trace.root().startNanos(), childLevels, span.id() == openSpanId);
            blocks[i] = block;
            extraBoxes += bracket + (block == null ? 0 : block.boxes().size());
            heights[i] = (1 + bracket) * FlameLayout.BOX_LEVELS + (block == null ? childLevels : block.bottom());
            for (child = i + 1; child < after[i]; child = after[child]) {
                laneTops[child] = lanes.top(laneTops[child]);
            }
        }
    }

    private FlameLayout place() {
        long origin = trace.root().startNanos();
        FlameBuilder draft = new FlameBuilder(spans.size() + extraBoxes);
        Object[] subjects = new Object[spans.size() + extraBoxes];
        int[] path = new int[trace.maxDepth() + 1];
        int[] firstLanes = new int[trace.maxDepth() + 2];
        // A span's samples are added after its descendants, because a first child must directly follow its parent.
        Deque<Integer> waiting = new ArrayDeque<>();
        IntConsumer addSamplesFromDepth = depth -> {
            while (!waiting.isEmpty() && spans.get(waiting.element()).depth() >= depth) {
                int index = waiting.pop();
                int own = spans.get(index).depth();
                Objects.requireNonNull(blocks[index]).addTo(draft, subjects, path[own], firstLanes[own + 1]);
            }
        };
        for (int i = 0; i < spans.size(); i++) {
            SpanNode span = spans.get(i);
            int depth = span.depth();
            addSamplesFromDepth.accept(depth);
            if (blocks[i] != null) {
                waiting.push(i);
            }
            int level = firstLanes[depth] + laneTops[i];
            int box = draft.add(
                    depth == 0 ? FlameLayout.NONE : path[depth - 1],
                    level,
                    (double) (span.startNanos() - origin),
                    (double) (span.endNanos() - origin),
                    look(span),
                    FlameBuilder.tintOf(span.name()));
            subjects[box] = span;
            path[depth] = box;
            Repeat repeat = repeats[i];
            if (repeat != null) {
                level += FlameLayout.BOX_LEVELS;
                double left = (double) (repeat.first().startNanos() - origin);
                int bracket = draft.add(box, level, left, (double) (repeat.endNanos() - origin), BoxStyle.REPEAT, 0);
                subjects[bracket] = new RepeatItem(trace, repeat);
            }
            firstLanes[depth + 1] = level + FlameLayout.BOX_LEVELS;
        }
        addSamplesFromDepth.accept(0);
        // The result lives longer than this object, and must not keep its arrays alive.
        Trace whole = trace;
        return new FlameLayout(
                draft,
                FlameLayout.Axis.TIME,
                origin,
                box -> subjects[box] instanceof SpanNode span ? new SpanItem(whole, span) : (FlameItem) subjects[box]);
    }

    private static long spanToOpen(Trace trace, @Nullable Long wanted) {
        return trace.spans().stream()
                .filter(span -> !span.samples().isEmpty())
                .max(Comparator.comparing((SpanNode span) -> wanted != null && span.id() == wanted)
                        .thenComparingLong(SpanNode::selfNanos))
                .map(SpanNode::id)
                .orElse(0L);
    }

    private static BoxStyle look(SpanNode span) {
        return switch (span.status()) {
            case OK -> BoxStyle.PLAIN;
            case ERROR -> BoxStyle.FAILED;
            case RUNNING -> BoxStyle.RUNNING;
            case LOST -> BoxStyle.LOST;
        };
    }
}
