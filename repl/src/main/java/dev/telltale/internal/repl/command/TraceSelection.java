package dev.telltale.internal.repl.command;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Which spans of a trace the user asked for: the outermost that have a wanted name and pass the filter. A field that such a
 * span lacks is looked for in the spans below it, so {@code duration > 1s and table = orders} finds slow requests that read
 * that table.
 */
public record TraceSelection(Predicate<String> names, Filter filter) {
    /** Indexes into {@link Trace#spans}. */
    public List<Integer> in(Trace trace) {
        List<SpanNode> spans = trace.spans();
        List<Integer> found = new ArrayList<>();
        for (int i = 0; i < spans.size(); i++) {
            if (names.test(spans.get(i).name())) {
                int end = i + 1;
                while (end < spans.size()
                        && spans.get(end).depth() > spans.get(i).depth()) {
                    end++;
                }
                if (passes(spans.get(i), spans.subList(i + 1, end))) {
                    found.add(i);
                }
                i = end - 1;
            }
        }
        return found;
    }

    private boolean passes(SpanNode span, List<SpanNode> below) {
        Set<String> lacking = new HashSet<>();
        boolean alone = filter.test(key -> {
            Object value = span.field(key);
            if (value == null) {
                lacking.add(key);
            }
            return value;
        });
        for (int i = 0; i < below.size() && !lacking.isEmpty(); i++) {
            SpanNode inner = below.get(i);
            if (lacking.stream().anyMatch(key -> inner.field(key) != null)) {
                Filter.Subject both = key -> span.field(key) != null ? span.field(key) : inner.field(key);
                // One span below is enough to overturn it: to supply what is asked for, or what is ruled out.
                if (filter.test(both) != alone) {
                    return !alone;
                }
            }
        }
        return alone;
    }
}
