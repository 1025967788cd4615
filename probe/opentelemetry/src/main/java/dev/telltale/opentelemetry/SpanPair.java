package dev.telltale.opentelemetry;

import dev.telltale.internal.bridge.SpanPosition;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A Telltale span and the OpenTelemetry span that corresponds to it. The tables are static, because the processor,
 * the handler and the context each need spans that the others made.
 *
 * @param exported whether it began in Telltale
 */
record SpanPair(SpanLink link, Span span, boolean exported) {
    /**
     * Recently ended spans. A task that a span submitted may start after the span has ended, and still needs its
     * parent.
     */
    private static final BridgedSpanTable<SpanPair> ENDED = new BridgedSpanTable<>(10_000);

    private static final BridgedSpanTable<SpanPair> OPEN = new BridgedSpanTable<>(BridgedSpanTable.MAX_OPEN);

    /** Finds a span by its Telltale id or its OpenTelemetry id. */
    static @Nullable SpanPair of(long id) {
        SpanPair open = OPEN.get(id);
        return open != null ? open : ENDED.get(id);
    }

    static long id(SpanContext context) {
        return HexFormat.fromHexDigitsToLong(context.getSpanId());
    }

    /**
     * A Telltale link to an OpenTelemetry span. A span that Telltale does not have is marked as remote, so that a
     * console treats its children as roots and does not wait for it.
     */
    static SpanLink linkTo(SpanContext context) {
        SpanPair pair = of(id(context));
        return pair != null ? pair.link : inTraceOf(context, id(context));
    }

    /** With span id 0, the link makes a span the root of the trace. */
    static SpanLink inTraceOf(SpanContext context, long spanId) {
        String trace = context.getTraceId();
        return SpanLink.to(
                HexFormat.fromHexDigitsToLong(trace, 0, 16),
                HexFormat.fromHexDigitsToLong(trace, 16, 32),
                spanId,
                spanId != 0,
                context.isSampled());
    }

    /**
     * The span with this id, else its nearest ancestor that OpenTelemetry knows, searching outwards from a scope. A
     * remote span also counts, but is not stored.
     */
    static @Nullable SpanPair nearest(@Nullable SpanScope from, long spanId) {
        SpanScope scope = from;
        for (long id = spanId; id != 0; id = scope.parentId()) {
            SpanPair pair = of(id);
            scope = SpanPosition.find(scope, id);
            if (pair != null || scope == null) {
                return pair;
            } else if (scope instanceof SpanLink link && link.isRemote()) {
                return new SpanPair(link, Span.wrap(remoteContext(link)), false);
            }
        }
        return null;
    }

    void opened() {
        OPEN.put(link.id(), this);
        if (otherId() != link.id()) {
            OPEN.put(otherId(), this);
        }
    }

    /** Keeps only the ids, so that the span's attributes can be collected. */
    void ended() {
        SpanPair ids = new SpanPair(link, Span.wrap(span.getSpanContext()), exported);
        ENDED.put(link.id(), ids);
        OPEN.remove(link.id());
        if (otherId() != link.id()) {
            ENDED.put(otherId(), ids);
            OPEN.remove(otherId());
        }
    }

    private long otherId() {
        return id(span.getSpanContext());
    }

    private static SpanContext remoteContext(SpanLink link) {
        boolean sampled = link.traceparent().orElse("").endsWith("-01");
        return SpanContext.createFromRemoteParent(
                link.traceId(),
                HexFormat.of().toHexDigits(link.id()),
                sampled ? TraceFlags.getSampled() : TraceFlags.getDefault(),
                TraceState.getDefault());
    }
}
