package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.SpanNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Spans that are drawn as one row: a single span, or siblings that make the same call.
 *
 * @param repeat whether they are part of a {@link Repeat}, which {@code doctor} would report
 */
record SiblingGroup(List<SpanNode> spans, boolean repeat) {
    private static final int MIN_FOLDED = 3;

    /** Spans are folded if they make the same call and end in the same way, so that a failure gets a row of its own. */
    private record FoldKey(String name, CallShape shape, SpanNode.Status status) {
        static FoldKey of(SpanNode span) {
            return new FoldKey(span.name(), CallWork.of(span).shape(), span.status());
        }
    }

    SiblingGroup(SpanNode span) {
        this(List.of(span), false);
    }

    SpanNode first() {
        return spans.get(0);
    }

    long totalNanos() {
        return spans.stream().mapToLong(SpanNode::durationNanos).sum();
    }

    long selfNanos() {
        return spans.stream().mapToLong(SpanNode::selfNanos).sum();
    }

    long endNanos() {
        return spans.stream().mapToLong(SpanNode::endNanos).max().orElse(0);
    }

    /** The rows below this one, in order of their starts. Below a folded row, all that are alike are folded too. */
    List<SiblingGroup> children(boolean folding) {
        Map<Object, List<SpanNode>> alike = new LinkedHashMap<>();
        Set<SpanNode> repeated = new HashSet<>();
        for (SpanNode span : spans) {
            if (folding) {
                Repeat.under(span).forEach(each -> repeated.addAll(each.calls()));
            }
            for (SpanNode child = span.firstChild(); child != null; child = child.nextSibling()) {
                alike.computeIfAbsent(folding ? FoldKey.of(child) : child, key -> new ArrayList<>())
                        .add(child);
            }
        }
        List<SiblingGroup> rows = new ArrayList<>();
        for (List<SpanNode> group : alike.values()) {
            if (group.size() >= MIN_FOLDED || spans.size() > 1) {
                rows.add(new SiblingGroup(group, group.stream().anyMatch(repeated::contains)));
            } else {
                group.forEach(span -> rows.add(new SiblingGroup(span)));
            }
        }
        rows.sort((a, b) -> Long.compare(a.first().startNanos(), b.first().startNanos()));
        return rows;
    }

    /** Its SQL with each literal as a question mark; empty if it has none. */
    static String statement(SpanNode span) {
        return CallShape.of(span).sql();
    }
}
