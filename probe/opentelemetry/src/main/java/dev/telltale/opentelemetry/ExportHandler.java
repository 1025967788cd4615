package dev.telltale.opentelemetry;

import dev.telltale.Event;
import dev.telltale.Handler;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.event.EmittedEvent;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.stream.Clock;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Makes an OpenTelemetry span for each Telltale span that it handles. */
final class ExportHandler implements Handler {
    /**
     * Set while this handler is calling the SDK. Otherwise, a traced exporter would export its own spans without end.
     */
    private static final ThreadLocal<boolean[]> EXPORTING = ThreadLocal.withInitial(() -> new boolean[1]);

    private record Export(SpanPair pair, long startEpochNanos) {}

    private final Tracer tracer;
    private final BridgedSpanTable<Export> open = new BridgedSpanTable<>(BridgedSpanTable.MAX_OPEN);
    private final AtomicBoolean warnedAboutIds = new AtomicBoolean();

    ExportHandler(Tracer tracer) {
        this.tracer = tracer;
    }

    @Override
    public void handle(Event event) {
        boolean[] exporting = EXPORTING.get();
        if (exporting[0] || event.spanId() == 0 || event.name().startsWith(OpenTelemetryBridge.PREFIX)) {
            return;
        }
        exporting[0] = true;
        try {
            if (event instanceof EmittedEvent emitted && emitted.scope() != null) {
                export(emitted, emitted.scope());
            }
        } finally {
            exporting[0] = false;
        }
    }

    private void export(EmittedEvent event, SpanScope scope) {
        String suffix = event.name().substring(event.handle().prefix().length());
        Number duration = event.measurement("duration");
        if (suffix.equals(".start")
                && (scope instanceof LiveSpan || event.handle().isSpannable())) {
            open.put(scope.id(), start(event, scope, 0));
        } else if (duration != null && (suffix.equals(".stop") || suffix.equals(".exception"))) {
            end(event, scope, Math.max(0, duration.longValue()), suffix.equals(".exception"));
        } else {
            SpanPair enclosing = SpanPair.nearest(scope, scope.id());
            if (enclosing != null && enclosing.span().isRecording()) {
                enclosing
                        .span()
                        .addEvent(
                                event.name(), EventAttributes.ofEvent(event), Clock.epochNanos(), TimeUnit.NANOSECONDS);
            }
        }
    }

    private Export start(EmittedEvent event, SpanScope scope, long ageNanos) {
        long startEpochNanos =
                scope instanceof LiveSpan live ? Clock.epochNanosAt(live.startNanos()) : Clock.epochNanos() - ageNanos;
        Span parent = parent(scope, ageNanos == 0);
        SpanBuilder builder = tracer.spanBuilder(event.handle().prefix())
                .setParent(Context.current().with(parent))
                .setSpanKind(EventAttributes.kind(event.handle().prefix(), event))
                .setStartTimestamp(startEpochNanos, TimeUnit.NANOSECONDS)
                .setAllAttributes(EventAttributes.ofSpan(
                        event.handle().prefix(), event, event.name().endsWith(".exception")));
        String spanId = HexFormat.of().toHexDigits(scope.id());
        Span span =
                PresetIdGenerator.start(builder, parent.getSpanContext().isValid() ? null : scope.traceId(), spanId);
        if (span.isRecording()
                && !span.getSpanContext().getSpanId().equals(spanId)
                && !warnedAboutIds.getAndSet(true)) {
            Extensions.warn("Exported spans have other ids than in Telltale. To keep them, give the tracer provider"
                    + " setIdGenerator(OpenTelemetryBridge.idGenerator()).");
        }
        // A no-op provider returns the parent, or an invalid span.
        boolean created =
                span.getSpanContext().isValid() && !span.getSpanContext().equals(parent.getSpanContext());
        SpanPair pair = new SpanPair(SpanLink.to(scope), created ? span : Span.getInvalid(), true);
        if (created) {
            pair.opened();
        }
        return new Export(pair, startEpochNanos);
    }

    private void end(EmittedEvent event, SpanScope scope, long durationNanos, boolean failed) {
        Export started = open.remove(scope.id());
        // The start is unknown if the handler was attached while the span was open. The ending has enough to make the
        // span.
        Export export = started != null ? started : start(event, scope, durationNanos);
        Span span = export.pair().span();
        if (!span.getSpanContext().isValid()) {
            return;
        }
        long endEpochNanos = export.startEpochNanos() + durationNanos;
        if (span.isRecording()) {
            span.setAllAttributes(EventAttributes.ofSpan(event.handle().prefix(), event, failed));
            if (failed) {
                span.setStatus(StatusCode.ERROR, EventAttributes.text(event, "reason"));
                span.addEvent("exception", EventAttributes.ofException(event), endEpochNanos, TimeUnit.NANOSECONDS);
            }
        }
        export.pair().ended();
        span.end(endEpochNanos, TimeUnit.NANOSECONDS);
    }

    /** @param starting whether the thread's OpenTelemetry context is still the one that the span began in */
    private static Span parent(SpanScope scope, boolean starting) {
        SpanPair ancestor = SpanPair.nearest(scope.outer(), scope.parentId());
        if (ancestor == null) {
            // With a shared context, OpenTelemetry's current span would already have been found among the ancestors.
            return starting && !SharedContext.isInstalled() ? Span.current() : Span.getInvalid();
        }
        Span current = SharedContext.ownSpan();
        // Prefer the real span, because a link made from ids does not have its trace state.
        return SpanPair.id(current.getSpanContext()) == ancestor.link().id() ? current : ancestor.span();
    }
}
