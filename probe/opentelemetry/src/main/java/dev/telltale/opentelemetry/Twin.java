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
 * One span as each side knows it. Twins are kept for the whole JVM, because the processor, the handler and the context
 * each meet spans that another made.
 *
 * @param exported whether it began in Telltale
 */
record Twin(SpanLink link, Span span, boolean exported) {
    /** Work that a span handed on may start after it has ended, and still needs its parent. */
    private static final BridgedSpanTable<Twin> ENDED = new BridgedSpanTable<>(10_000);

    private static final BridgedSpanTable<Twin> OPEN = new BridgedSpanTable<>(BridgedSpanTable.MAX_OPEN);

    /** By the id that either side has for it. */
    static @Nullable Twin of(long id) {
        Twin open = OPEN.get(id);
        return open != null ? open : ENDED.get(id);
    }

    static long id(SpanContext context) {
        return HexFormat.fromHexDigitsToLong(context.getSpanId());
    }

    /**
     * How Telltale refers to a span of OpenTelemetry. One with no twin is called remote, since a console then takes its
     * children for roots, and does not wait for a parent that will never come.
     */
    static SpanLink linkTo(SpanContext context) {
        Twin twin = of(id(context));
        return twin != null ? twin.link : inTraceOf(context, id(context));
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
     * The span with this id, else its nearest ancestor that OpenTelemetry can know of, looking outwards from a scope. A
     * remote span counts, as a twin that is not kept.
     */
    static @Nullable Twin nearest(@Nullable SpanScope from, long spanId) {
        SpanScope scope = from;
        for (long id = spanId; id != 0; id = scope.parentId()) {
            Twin twin = of(id);
            scope = SpanPosition.find(scope, id);
            if (twin != null || scope == null) {
                return twin;
            } else if (scope instanceof SpanLink link && link.isRemote()) {
                return new Twin(link, Span.wrap(remoteContext(link)), false);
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

    /** Keeps the ids, and lets go of the attributes. */
    void ended() {
        Twin ids = new Twin(link, Span.wrap(span.getSpanContext()), exported);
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
