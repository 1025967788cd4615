package dev.telltale.internal.client.jfr;

import dev.telltale.internal.client.encoding.ProgramEncoder;
import dev.telltale.internal.client.encoding.ProgramEncoder.SpanIdentity;
import dev.telltale.internal.client.event.FieldValues;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Makes spans of a program's own events that have a duration. One that lies inside another on its thread is its child. */
final class CustomEventSpans {
    private static final int MAX_OPEN = 100_000;
    private static final FieldValues NO_FIELDS = new FieldValues(Map.of(), Map.of());

    private final ProgramEncoder encoder;
    private final Map<Long, OpenSpan> innermost = new HashMap<>();
    private final Queue<OpenSpan> open = new PriorityQueue<>(
            Comparator.comparingLong((OpenSpan span) -> span.endNanos).thenComparingLong(span -> -span.startNanos));

    /** Spans of several files may meet in one model, so ids are random. */
    private final Random ids = new Random();

    private static final class OpenSpan {
        final SpanIdentity identity;
        final long threadId;
        final long startNanos;
        final long endNanos;
        final @Nullable OpenSpan parent;

        OpenSpan(SpanIdentity identity, Observation event, @Nullable OpenSpan parent) {
            this.identity = identity;
            this.threadId = event.threadId;
            this.startNanos = event.startNanos;
            this.endNanos = event.endNanos;
            this.parent = parent;
        }
    }

    CustomEventSpans(ProgramEncoder encoder) {
        this.encoder = encoder;
    }

    /** The id of the innermost span that has all of an observation in it; 0 for none. */
    long around(Observation seen) {
        OpenSpan span = enclosing(seen);
        return span == null ? 0 : span.identity.id();
    }

    /** Returns the new span's id. */
    long start(Observation event) throws IOException {
        OpenSpan parent = enclosing(event);
        SpanIdentity identity = new SpanIdentity(
                event.eventName,
                event.thread,
                ids.nextLong() | 1,
                parent == null ? 0 : parent.identity.id(),
                false,
                "");
        encoder.start(identity, event.startNanos, new FieldValues(event.measurements, event.metadata));
        OpenSpan span = new OpenSpan(identity, event, parent);
        innermost.put(event.threadId, span);
        open.add(span);
        return identity.id();
    }

    void endUntil(long timeNanos) throws IOException {
        while (!open.isEmpty() && (open.element().endNanos <= timeNanos || open.size() > MAX_OPEN)) {
            OpenSpan span = open.remove();
            encoder.end(span.identity, span.endNanos, span.endNanos - span.startNanos, false, NO_FIELDS);
            innermost.computeIfPresent(span.threadId, (id, top) -> top.equals(span) ? span.parent : top);
        }
    }

    private @Nullable OpenSpan enclosing(Observation seen) {
        OpenSpan span = innermost.isEmpty() ? null : innermost.get(seen.threadId);
        while (span != null && (span.startNanos > seen.startNanos || span.endNanos < seen.endNanos)) {
            span = span.parent;
        }
        return span;
    }
}
