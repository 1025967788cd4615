package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The call that one parent made most often, where that is often enough to look like a loop. */
public record Repeat(SpanNode first, int count, long totalNanos, long endNanos) {
    public static final int THRESHOLD = 10;

    private static final Comparator<Repeat> BY_COUNT =
            Comparator.comparingInt(Repeat::count).thenComparingLong(Repeat::totalNanos);

    static @Nullable Repeat under(SpanNode parent) {
        int children = 0;
        for (SpanNode child = parent.firstChild(); child != null && children < THRESHOLD; child = child.nextSibling()) {
            children++;
        }
        if (children < THRESHOLD) {
            return null;
        }
        Map<String, Repeat> byName = new HashMap<>();
        for (SpanNode child = parent.firstChild(); child != null; child = child.nextSibling()) {
            byName.merge(child.name(), new Repeat(child, 1, child.durationNanos(), child.endNanos()), Repeat::plus);
        }
        return byName.values().stream()
                .filter(repeat -> repeat.count >= THRESHOLD)
                .max(BY_COUNT)
                .orElse(null);
    }

    /** The longest run in a trace. */
    public static @Nullable Repeat in(Trace trace) {
        Repeat most = null;
        for (SpanNode span : trace.spans()) {
            Repeat repeat = under(span);
            if (repeat != null && (most == null || BY_COUNT.compare(repeat, most) > 0)) {
                most = repeat;
            }
        }
        return most;
    }

    /** That of its bracket in the graph. */
    public long key() {
        return ~first.id();
    }

    private Repeat plus(Repeat later) {
        return new Repeat(
                first, count + later.count, totalNanos + later.totalNanos, Math.max(endNanos, later.endNanos));
    }
}
