package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.sample.CodeLocation;
import org.jspecify.annotations.Nullable;

/** A place in the dashboard that a view can open with {@link ViewContext#go}. */
public sealed interface NavigationTarget {
    /** In Spans: this trace, which may no longer be retained, with one span selected. */
    record Span(Trace trace, long spanId) implements NavigationTarget {}

    /**
     * In Spans: the traces with a span of this prefix, root or not, that took from {@code fromNanos} up to but not
     * including {@code toNanos} and, if {@code failedOnly}, failed.
     */
    record Traces(
            String prefix,
            long fromNanos,
            long toNanos,
            boolean failedOnly,
            @Nullable Workload workload) implements NavigationTarget {
        public Traces(String prefix, long fromNanos, long toNanos, boolean failedOnly) {
            this(prefix, fromNanos, toNanos, failedOnly, null);
        }

        public static Traces of(String prefix) {
            return new Traces(prefix, 0, Long.MAX_VALUE, false);
        }

        /** The same, for the requests or runs of a workload. */
        public static Traces of(Workload workload, long fromNanos, long toNanos, boolean failedOnly) {
            return new Traces(workload.name(), fromNanos, toNanos, failedOnly, workload);
        }

        /** Whether the span is one of those that it asks for. */
        public boolean includes(SpanNode span) {
            boolean root = span.depth() == 0 || span.hasRemoteParent();
            return span.durationNanos() >= fromNanos
                    && span.durationNanos() < toNanos
                    && (!failedOnly || span.status() == SpanNode.Status.ERROR)
                    && (workload == null
                            ? span.name().equals(prefix)
                            : root && Workload.of(span).equals(workload));
        }
    }

    /** In Live: the routes and statements, with one workload selected unless it is null. */
    record Routes(@Nullable Workload workload) implements NavigationTarget {}

    /** In Live: the row of a span prefix or a plain event. With an empty name, the table as the user left it. */
    record Figures(String name, boolean span) implements NavigationTarget {}

    /** In Registry: an event's name or a prefix. */
    record Name(String name) implements NavigationTarget {}

    /** In Events: those whose names match a pattern. */
    record Events(String pattern) implements NavigationTarget {}

    /** In Handlers. */
    record Handler(String id) implements NavigationTarget {}

    /**
     * In Profile: the samples of a workload, or of the whole program if it is null.
     *
     * @param at a frame of the method to select, or null for the application's hottest
     */
    record Samples(@Nullable Workload workload, @Nullable CodeLocation at) implements NavigationTarget {}

    /** In Threads. */
    record Threads() implements NavigationTarget {}
}
