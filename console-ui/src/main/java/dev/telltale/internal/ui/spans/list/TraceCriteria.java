package dev.telltale.internal.ui.spans.list;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.flame.FlameSearch;
import dev.telltale.internal.ui.spans.flame.SpanItem;
import dev.telltale.internal.ui.view.NavigationTarget;
import org.jspecify.annotations.Nullable;

/** What a trace must have to be listed: one span that passes both the narrowing and the filter. */
public record TraceCriteria(
        NavigationTarget.@Nullable Traces narrowing,
        @Nullable FlameSearch filter) {
    public static final TraceCriteria ANY = new TraceCriteria(null, null);

    /** Null if the trace is not to be listed. */
    @Nullable
    TraceRow row(Trace trace) {
        if (equals(ANY)) {
            return TraceRow.of(trace, null);
        }
        SpanNode longest = null;
        for (SpanNode span : trace.spans()) {
            if ((longest == null || span.durationNanos() > longest.durationNanos()) && passes(trace, span)) {
                longest = span;
            }
        }
        return longest == null ? null : TraceRow.of(trace, longest);
    }

    private boolean passes(Trace trace, SpanNode span) {
        boolean narrowed = narrowing == null
                || (span.name().equals(narrowing.prefix())
                        && span.durationNanos() >= narrowing.fromNanos()
                        && span.durationNanos() < narrowing.toNanos()
                        && (!narrowing.failedOnly() || span.status() == SpanNode.Status.ERROR));
        return narrowed && (filter == null || filter.test(new SpanItem(trace, span)));
    }
}
