package dev.telltale.internal.traced;

import dev.telltale.Traced.Keep;
import dev.telltale.internal.context.SpanLink;
import dev.telltale.internal.event.PendingEvent;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import dev.telltale.internal.value.Fields;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call of a method that is one-shot, reshaped, conditional or throttled. */
final class TracedCall {
    private final TracedSite site;
    /** The span or the one-shot event. An {@link UndecidedCall} replaces the span at the start, and copies its fields. */
    private Fields fields;
    /** Metadata that must go through the mapping functions before it is emitted. */
    private @Nullable Map<String, @Nullable Object> unmapped;

    private boolean unmappedChanged;
    private long startNanos;
    /** The parent span of a one-shot event, kept when another thread may emit the event. */
    private @Nullable SpanLink caller;

    TracedCall(TracedSite site) {
        this.site = site;
        SpanHandle span = site.span();
        this.fields = span != null ? span.newSpan() : new PendingEvent(site.event());
        TracedFunctions functions = site.functions();
        this.unmapped = functions != null && functions.reshapesMaps() ? new LinkedHashMap<>() : null;
    }

    void put(String key, @Nullable Object value) {
        if (unmapped == null) {
            fields.putMetadata(key, value);
        } else {
            unmapped.put(key, value);
            unmappedChanged = true;
        }
    }

    TracedCall start() {
        TracedFunctions functions = site.functions();
        if (functions != null && unmapped != null) {
            unmapped = functions.arguments(unmapped);
            unmappedChanged = true;
        }
        if (site.thread()) {
            put("thread", Thread.currentThread().getName());
        }
        if (site.location() != null) {
            put("location", site.location());
        }
        if (site.ownLevel() != null) {
            put("level", site.ownLevel());
        }
        if (!(fields instanceof LiveSpan span)) {
            startNanos = System.nanoTime();
        } else if (site.decidesAtEnd()) {
            fields = new UndecidedCall();
            fields.copyFrom(span);
        } else {
            mapMetadata();
            span.start();
        }
        return this;
    }

    void leaveThread() {
        if (fields instanceof LiveSpan span) {
            span.leaveThread();
        } else if (fields instanceof UndecidedCall call) {
            call.outliveCaller();
        } else if (caller == null) {
            caller = SpanLink.capture();
        }
    }

    void end(@Nullable Object result, @Nullable Throwable error, boolean recorded) {
        long nanos = System.nanoTime();
        if (fields instanceof LiveSpan span) {
            addResult(result, recorded);
            span.endAt(error, nanos);
        } else if (fields instanceof UndecidedCall call) {
            call.leaveThread();
            decide(call, result, error != null ? error : call.failure(), recorded, nanos);
        } else if (error == null && accepts(result) && passesThrottle()) {
            addResult(result, recorded);
            fields.putMeasurement("duration", nanos - startNanos);
            emitOneShot((PendingEvent) fields);
        }
    }

    private void decide(
            UndecidedCall call, @Nullable Object result, @Nullable Throwable error, boolean recorded, long nanos) {
        if ((error == null && !accepts(result)) || !passesThrottle()) {
            call.standIn(site::standIn, error, nanos);
            return;
        }
        addResult(result, recorded);
        SpanHandle type = Objects.requireNonNull(site.span());
        Throttle delayingThrottle = delayingThrottle();
        if (delayingThrottle == null) {
            call.emit(type, error, nanos);
        } else {
            call.standIn(site::standIn, error, nanos);
            delayingThrottle.hold(call.deferredEmit(type, error, nanos));
        }
    }

    private void emitOneShot(PendingEvent event) {
        Throttle delayingThrottle = delayingThrottle();
        if (delayingThrottle != null) {
            leaveThread();
        }
        Runnable emit = caller == null ? event::emit : caller.wrap((Runnable) event::emit);
        if (delayingThrottle == null) {
            emit.run();
        } else {
            delayingThrottle.hold(emit);
        }
    }

    private boolean accepts(@Nullable Object result) {
        TracedFunctions functions = site.functions();
        return functions == null || functions.accepts(result);
    }

    /** Without a condition, a throttle that keeps the first call has already decided, before the call began. */
    private boolean passesThrottle() {
        Throttle throttle = site.throttle();
        return throttle == null || throttle.keep() != Keep.FIRST || !site.decidesAtEnd() || throttle.tryStartInterval();
    }

    /** The throttle, if it emits calls only when its interval ends. */
    private @Nullable Throttle delayingThrottle() {
        Throttle throttle = site.throttle();
        return throttle == null || throttle.keep() == Keep.FIRST ? null : throttle;
    }

    private void addResult(@Nullable Object result, boolean recorded) {
        TracedFunctions functions = site.functions();
        if (recorded) {
            put(Tracing.RESULT, functions == null ? result : functions.result(result));
        }
        mapMetadata();
    }

    private void mapMetadata() {
        TracedFunctions functions = site.functions();
        if (functions != null && unmapped != null && unmappedChanged) {
            unmappedChanged = false;
            functions.metadata(unmapped).forEach(fields::putMetadata);
        }
    }
}
