package dev.telltale.internal.client.analysis;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the spans of a trace that the user asked for: the outermost candidates that pass the filter. If a candidate lacks a
 * field, the field is looked for in the spans below it. So {@code duration > 1s and table = orders} finds slow requests that
 * read that table.
 *
 * @param candidates the spans that the filter is applied to. Those inside another candidate are not considered
 */
public record TraceSelection(Predicate<SpanNode> candidates, Filter filter) {
    /** A selection whose candidates are chosen by name. */
    public static TraceSelection byName(Predicate<String> names, Filter filter) {
        return new TraceSelection(span -> names.test(span.name()), filter);
    }

    /**
     * The rule of {@code record}, {@code export} and {@code doctor}, which keep whole traces: one span, at any depth, passes
     * the filter with its own fields.
     */
    public static boolean anySpanPasses(Trace trace, Filter filter) {
        return trace.spans().stream().anyMatch(span -> filter.test(key -> field(span, key)));
    }

    /** Whether a span passes the filter, where a field that it lacks is taken from the spans around it. */
    public static boolean passesInItsRequest(SpanNode span, Filter filter) {
        return filter.test(key -> {
            Object value = null;
            for (SpanNode outer = span; value == null && outer != null; outer = outer.parent()) {
                value = field(outer, key);
            }
            return value;
        });
    }

    /** The selected spans, as indexes into {@link Trace#spans}. */
    public List<Integer> in(Trace trace) {
        List<SpanNode> spans = trace.spans();
        List<Integer> found = new ArrayList<>();
        int index = 0;
        while (index < spans.size()) {
            SpanNode span = spans.get(index);
            if (candidates.test(span)) {
                List<SpanNode> below = descendants(spans, index);
                if (filter.test(key -> field(span, key))
                        != changingResult(span, below).findAny().isPresent()) {
                    found.add(index);
                }
                index += below.size();
            }
            index++;
        }
        return found;
    }

    /** The index of the longest selected span, by which traces are ranked. Empty if none is selected. */
    public Optional<Integer> longestIn(Trace trace) {
        List<SpanNode> spans = trace.spans();
        return in(trace).stream()
                .max(Comparator.comparingLong(index -> spans.get(index).durationNanos()));
    }

    /** Why a span was selected: the longest span below it that supplied a field, or else the selected span itself. */
    public SpanNode evidence(Trace trace, int selectedIndex) {
        List<SpanNode> spans = trace.spans();
        SpanNode span = spans.get(selectedIndex);
        return changingResult(span, descendants(spans, selectedIndex))
                .max(Comparator.comparingLong(SpanNode::durationNanos))
                .orElse(span);
    }

    /**
     * The spans below whose fields, added to those of {@code span}, change the filter's result. One is enough: it has a value
     * that the filter asks for, or one that the filter excludes.
     */
    private Stream<SpanNode> changingResult(SpanNode span, List<SpanNode> below) {
        Set<String> missing = new HashSet<>();
        boolean passesAlone = filter.test(key -> {
            Object value = field(span, key);
            if (value == null) {
                missing.add(key);
            }
            return value;
        });
        if (missing.isEmpty()) {
            return Stream.empty();
        }
        return below.stream()
                .filter(inner -> missing.stream().anyMatch(key -> field(inner, key) != null))
                .filter(inner -> filter.test(withFallback(span, inner)) != passesAlone);
    }

    private static Filter.Subject withFallback(SpanNode span, SpanNode fallback) {
        return key -> {
            Object value = field(span, key);
            return value != null ? value : field(fallback, key);
        };
    }

    /**
     * A request's {@code route} is also what {@code doctor} calls it: with its method, and made from the path if the span has
     * no route of its own. A comparison with a list holds if it holds for any element.
     */
    private static @Nullable Object field(SpanNode span, String key) {
        Object own = span.field(key);
        String served = key.equals("route") ? Shapes.served(span.fields()) : "";
        return served.isEmpty() ? own : List.of(own != null ? own : served.substring(served.indexOf(' ') + 1), served);
    }

    private static List<SpanNode> descendants(List<SpanNode> spans, int index) {
        int end = index + 1;
        while (end < spans.size() && spans.get(end).depth() > spans.get(index).depth()) {
            end++;
        }
        return spans.subList(index + 1, end);
    }
}
