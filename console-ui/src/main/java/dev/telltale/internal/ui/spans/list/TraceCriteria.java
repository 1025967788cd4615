package dev.telltale.internal.ui.spans.list;

import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.ui.spans.flame.FlameSearch;
import dev.telltale.internal.ui.spans.flame.SpanItem;
import dev.telltale.internal.ui.view.NavigationTarget;
import java.util.Comparator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a trace must have to be listed. A filter means what it does in {@code tree PATTERN --where}, with the narrowing in place
 * of the pattern. Plain text is looked for in every span that the narrowing allows.
 */
public record TraceCriteria(
        NavigationTarget.@Nullable Traces narrowing,
        @Nullable FlameSearch search) {
    public static final TraceCriteria ANY = new TraceCriteria(null, null);

    /** Null if the trace is not to be listed. */
    @Nullable
    TraceRow row(Trace trace) {
        if (equals(ANY)) {
            return TraceRow.of(trace);
        }
        Optional<Filter> filter = search == null ? Optional.empty() : search.filter();
        if (filter.isEmpty()) {
            return trace.spans().stream()
                    .filter(span -> isInNarrowing(span) && (search == null || search.test(new SpanItem(trace, span))))
                    .max(Comparator.comparingLong(SpanNode::durationNanos))
                    .map(span -> TraceRow.of(trace, span, span))
                    .orElse(null);
        }
        TraceSelection selection = new TraceSelection(this::isInNarrowing, filter.get());
        return selection
                .longestIn(trace)
                .map(index -> TraceRow.of(trace, trace.spans().get(index), selection.evidence(trace, index)))
                .orElse(null);
    }

    private boolean isInNarrowing(SpanNode span) {
        return narrowing == null || narrowing.includes(span);
    }
}
