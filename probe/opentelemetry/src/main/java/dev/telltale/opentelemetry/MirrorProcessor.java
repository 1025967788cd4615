package dev.telltale.opentelemetry;

import dev.telltale.internal.bridge.ForeignNames;
import dev.telltale.internal.bridge.SpanPosition;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.context.SpanScope;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Makes a Telltale span for each span of the OpenTelemetry SDK. */
final class MirrorProcessor implements SpanProcessor {
    private static final ForeignNames NAMES = new ForeignNames(
            OpenTelemetryBridge.PREFIX, OpenTelemetryBridge.PREFIX + "other", OpenTelemetryBridge.class);

    private record Mirror(LiveSpan span, SpanPair pair) {}

    private final BridgedSpanTable<Mirror> open = new BridgedSpanTable<>(BridgedSpanTable.MAX_OPEN);

    @Override
    public boolean isStartRequired() {
        return true;
    }

    @Override
    public boolean isEndRequired() {
        return true;
    }

    @Override
    public void onStart(Context parentContext, ReadWriteSpan source) {
        try {
            start(source);
        } catch (Throwable fault) {
            OpenTelemetryBridge.FAULTS.report(fault);
        }
    }

    @Override
    public void onEnd(ReadableSpan source) {
        try {
            end(source);
        } catch (Throwable fault) {
            OpenTelemetryBridge.FAULTS.report(fault);
        }
    }

    private void start(ReadWriteSpan source) {
        if (source.getInstrumentationScopeInfo().getName().equals(OpenTelemetryBridge.SCOPE)) {
            return;
        }
        SpanHandle type = NAMES.span(source.getName());
        if (!type.enabled()) {
            return;
        }
        long id = SpanPair.id(source.getSpanContext());
        LiveSpan span = type.newSpan().identify(id);
        SpanLink parent = parent(source);
        if (parent != null) {
            span.link(parent);
        }
        copyFields(source, SdkVersions.attributes(source), span);
        // The latency of an open span is its age, which is not zero where the caller gave a start time.
        span.startAsyncAt(System.nanoTime() - source.getLatencyNanos());
        SpanPair pair = new SpanPair(SpanLink.to(span), source, false);
        pair.opened();
        open.put(id, new Mirror(span, pair));
    }

    private void end(ReadableSpan source) {
        Mirror mirror = open.remove(SpanPair.id(source.getSpanContext()));
        if (mirror == null) {
            return;
        }
        LiveSpan span = mirror.span();
        Throwable error = null;
        try {
            mirror.pair().ended();
            SpanData data = source.toSpanData();
            error = error(data);
            copyFields(source, data.getAttributes(), span);
            if (!data.getEvents().isEmpty()) {
                span.with(
                        "events",
                        data.getEvents().stream().map(EventData::getName).toList());
            }
        } finally {
            span.endAt(error, span.startNanos() + source.getLatencyNanos());
        }
    }

    /** Null where Telltale's current span is the parent. */
    private static @Nullable SpanLink parent(ReadableSpan source) {
        SpanContext parent = source.getParentSpanContext();
        if (parent.isValid()) {
            SpanLink link = SpanPair.linkTo(parent);
            // If the thread is already inside the parent, its current span is used: it may be one of Telltale's own.
            return SpanPosition.isInside(link.id()) ? null : link;
        }
        SpanScope currentScope = SpanPosition.scope();
        boolean explicitRoot = Span.current().getSpanContext().isValid();
        return currentScope == null || currentScope.id() == 0 || explicitRoot
                ? SpanPair.inTraceOf(source.getSpanContext(), 0)
                : null;
    }

    private static void copyFields(ReadableSpan source, Attributes attributes, LiveSpan span) {
        span.with(ForeignNames.OPERATION, source.getName());
        span.with(OpenTelemetryBridge.KIND, source.getKind().name().toLowerCase(Locale.ROOT));
        attributes.forEach((key, value) -> span.with(key.getKey(), value));
    }

    /** Only the status says whether the span failed, because a span may record an exception that it then handles. */
    private static @Nullable Throwable error(SpanData data) {
        if (data.getStatus().getStatusCode() != StatusCode.ERROR) {
            return null;
        }
        Throwable last = null;
        for (EventData event : data.getEvents()) {
            Throwable recorded = SdkVersions.exception(event);
            if (recorded != null) {
                last = recorded;
            }
        }
        return last != null ? last : new ErrorStatus(data.getStatus().getDescription());
    }
}
