package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lays out one trace on a time axis. Children that overlap get separate lanes, each as deep as its subtrees. */
public final class TimeOrder {
    private final Trace trace;
    private final List<SpanNode> spans;
    private final @Nullable Repeat[] repeats;
    /** The levels from the top of a span's first lane to its own. */
    private final int[] laneTops;

    private int brackets;

    private TimeOrder(Trace trace) {
        this.trace = trace;
        spans = trace.spans();
        repeats = new Repeat[spans.size()];
        laneTops = new int[spans.size()];
    }

    public static FlameLayout of(Trace trace) {
        TimeOrder layout = new TimeOrder(trace);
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
            brackets += bracket;
            heights[i] = (1 + bracket) * FlameLayout.BOX_LEVELS + lanes.stack();
            for (child = i + 1; child < after[i]; child = after[child]) {
                laneTops[child] = lanes.top(laneTops[child]);
            }
        }
    }

    private FlameLayout place() {
        long origin = trace.root().startNanos();
        FlameBuilder draft = new FlameBuilder(spans.size() + brackets);
        Object[] subjects = new Object[spans.size() + brackets];
        int[] path = new int[trace.maxDepth() + 1];
        int[] firstLanes = new int[trace.maxDepth() + 2];
        for (int i = 0; i < spans.size(); i++) {
            SpanNode span = spans.get(i);
            int depth = span.depth();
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
        // The result lives longer than this object, and must not keep its arrays alive.
        Trace whole = trace;
        return new FlameLayout(
                draft,
                FlameLayout.Axis.TIME,
                origin,
                box -> subjects[box] instanceof SpanNode span ? new SpanItem(whole, span) : (FlameItem) subjects[box]);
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
