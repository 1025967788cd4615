package dev.telltale.internal.ui.spans.flame;

import dev.telltale.internal.client.findings.CallShape;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The call that one parent made most often, where that is often enough to look like a loop. */
public record Repeat(SpanNode first, int count, long totalNanos, long endNanos) {
    private static final int THRESHOLD = 10;
    /** So many calls of one name are a loop whatever their statements, and reading those would take seconds. */
    private static final int MAX_COMPARED = 1_000;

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
        return parent.children().stream().collect(Collectors.groupingBy(SpanNode::name)).values().stream()
                .filter(calls -> calls.size() >= THRESHOLD)
                .flatMap(calls -> calls.size() > MAX_COMPARED
                        ? Stream.of(calls)
                        : calls.stream().collect(Collectors.groupingBy(CallShape::of)).values().stream())
                .filter(calls -> calls.size() >= THRESHOLD)
                .map(Repeat::of)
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

    private static Repeat of(List<SpanNode> calls) {
        return new Repeat(
                calls.get(0),
                calls.size(),
                calls.stream().mapToLong(SpanNode::durationNanos).sum(),
                calls.stream().mapToLong(SpanNode::endNanos).max().orElseThrow());
    }
}
