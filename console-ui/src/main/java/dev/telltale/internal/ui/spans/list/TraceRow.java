package dev.telltale.internal.ui.spans.list;

import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.analysis.Shapes;
import dev.telltale.internal.client.event.FieldValues;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.SpanNode.Status;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.spans.flame.RepeatItem;
import dev.telltale.internal.ui.spans.flame.SpanItem;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A trace, with what its row shows worked out.
 *
 * @param match the longest span that the list was narrowed or filtered for, if it was
 * @param title the root's route, or else its short name
 * @param notableKey the item to select at first: the span that passed the search, else the worst problem, else the root
 */
public record TraceRow(
        Trace trace, @Nullable SpanNode match, @Nullable Repeat repeat, String title, String brief, long notableKey) {
    /** Running traces younger than this are left out of most lists, where they would only flicker. */
    private static final long YOUNG_NANOS = 1_000_000_000;

    public static TraceRow of(Trace trace) {
        return of(trace, null, null);
    }

    /** @param evidence the span that made the match pass: the match itself, or one below it */
    static TraceRow of(Trace trace, @Nullable SpanNode match, @Nullable SpanNode evidence) {
        Repeat repeat = Repeat.largest(Repeat.in(trace));
        SpanNode problemSpan = deepest(trace, trace.failed() ? Status.ERROR : Status.RUNNING);
        long key = trace.root().id();
        if (evidence != null && (evidence != trace.root() || (problemSpan == null && repeat == null))) {
            key = evidence.id();
        } else if (problemSpan != null) {
            key = problemSpan.id();
        } else if (repeat != null) {
            key = new RepeatItem(trace, repeat).key();
        }
        FieldValues fields = trace.root().fields();
        String route = Shapes.served(fields);
        return route.isEmpty()
                ? new TraceRow(
                        trace,
                        match,
                        repeat,
                        ShortNames.alone(trace.root().name()),
                        new SpanItem(trace, trace.root()).brief(),
                        key)
                : new TraceRow(trace, match, repeat, route, beyondRoute(fields, route), key);
    }

    /** What tells one request of a route from another: its status, and its path where that has more than the route. */
    private static String beyondRoute(FieldValues fields, String route) {
        return Stream.of("status", "path", "test")
                .map(fields::get)
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .filter(value -> !route.endsWith(" " + value))
                .map(Text::escape)
                .collect(Collectors.joining(" "));
    }

    /**
     * The item to select when the trace is opened from a list. It depends on the list, such as the repeat in Repeats.
     */
    public long notableKey(TraceOrder order) {
        SpanNode running =
                order == TraceOrder.RUNNING && match == null && trace.failed() ? deepest(trace, Status.RUNNING) : null;
        if (running != null) {
            return running.id();
        }
        return order == TraceOrder.REPEATS && match == null && repeat != null
                ? new RepeatItem(trace, repeat).key()
                : notableKey;
    }

    /** The id of the root span. It stays the same while a running trace grows. */
    public long id() {
        return trace.root().id();
    }

    long durationNanos() {
        return (match == null ? trace.root() : match).durationNanos();
    }

    int repeatCount() {
        return repeat == null ? 0 : repeat.count();
    }

    boolean justStarted() {
        return trace.running() && trace.endNanos() - trace.root().startNanos() < YOUNG_NANOS;
    }

    /** An exception passes up through its callers, so the deepest failed span is where it began. */
    private static @Nullable SpanNode deepest(Trace trace, Status status) {
        SpanNode found = null;
        for (SpanNode span : trace.spans()) {
            if (span.status() == status && (found == null || span.depth() > found.depth())) {
                found = span;
            }
        }
        return found;
    }
}
