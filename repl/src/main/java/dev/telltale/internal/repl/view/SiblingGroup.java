package dev.telltale.internal.repl.view;

import dev.telltale.internal.client.findings.CallShape;
import dev.telltale.internal.client.span.SpanNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Spans that are drawn as one row: a single span, or siblings that repeat. */
record SiblingGroup(List<SpanNode> spans) {
    private static final int MIN_REPEATS = 3;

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
        for (SpanNode span : spans) {
            for (SpanNode child = span.firstChild(); child != null; child = child.nextSibling()) {
                alike.computeIfAbsent(folding ? likeness(child) : child, key -> new ArrayList<>())
                        .add(child);
            }
        }
        List<SiblingGroup> rows = new ArrayList<>();
        for (List<SpanNode> group : alike.values()) {
            if (group.size() >= MIN_REPEATS || spans.size() > 1) {
                rows.add(new SiblingGroup(group));
            } else {
                group.forEach(span -> rows.add(new SiblingGroup(List.of(span))));
            }
        }
        rows.sort((a, b) -> Long.compare(a.first().startNanos(), b.first().startNanos()));
        return rows;
    }

    /** A failure never hides among successes, nor one statement among others that differ in more than their literals. */
    private static Object likeness(SpanNode span) {
        return List.of(span.name(), span.status(), CallShape.of(span).sqlHash());
    }

    /** Its SQL with each literal as a question mark; empty if it has none. */
    static String statement(SpanNode span) {
        return CallShape.of(span).sql();
    }
}
