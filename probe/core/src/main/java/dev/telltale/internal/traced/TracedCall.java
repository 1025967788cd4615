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
    /** The span or the one-shot event. An {@link UndecidedCall} takes a span's fields over as it starts. */
    private Fields fields;
    /** Metadata that a function has yet to see, and that must not be emitted as it is. */
    private @Nullable Map<String, @Nullable Object> raw;

    private boolean rawChanged;
    private long startNanos;
    /** The span that a one-shot lies in, where another thread may emit it. */
    private @Nullable SpanLink caller;

    TracedCall(TracedSite site) {
        this.site = site;
        SpanHandle span = site.span();
        this.fields = span != null ? span.newSpan() : new PendingEvent(site.event());
        TracedFunctions functions = site.functions();
        this.raw = functions != null && functions.reshapesMaps() ? new LinkedHashMap<>() : null;
    }

    void put(String key, @Nullable Object value) {
        if (raw == null) {
            fields.putMetadata(key, value);
        } else {
            raw.put(key, value);
            rawChanged = true;
        }
    }

    TracedCall start() {
        TracedFunctions functions = site.functions();
        if (functions != null && raw != null) {
            raw = functions.arguments(raw);
            rawChanged = true;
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
            reshape();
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
            complete(result, recorded);
            span.endAt(error, nanos);
        } else if (fields instanceof UndecidedCall call) {
            call.leaveThread();
            decide(call, result, error != null ? error : call.failure(), recorded, nanos);
        } else if (error == null && accepts(result) && isAdmitted()) {
            complete(result, recorded);
            fields.putMeasurement("duration", nanos - startNanos);
            emitOneShot((PendingEvent) fields);
        }
    }

    private void decide(
            UndecidedCall call, @Nullable Object result, @Nullable Throwable error, boolean recorded, long nanos) {
        if ((error == null && !accepts(result)) || !isAdmitted()) {
            call.standIn(site::standIn, error, nanos);
            return;
        }
        complete(result, recorded);
        SpanHandle type = Objects.requireNonNull(site.span());
        Throttle holder = holder();
        if (holder == null) {
            call.emit(type, error, nanos);
        } else {
            call.standIn(site::standIn, error, nanos);
            holder.hold(call.later(type, error, nanos));
        }
    }

    private void emitOneShot(PendingEvent event) {
        Throttle holder = holder();
        if (holder != null) {
            leaveThread();
        }
        Runnable emit = caller == null ? event::emit : caller.wrap((Runnable) event::emit);
        if (holder == null) {
            emit.run();
        } else {
            holder.hold(emit);
        }
    }

    private boolean accepts(@Nullable Object result) {
        TracedFunctions functions = site.functions();
        return functions == null || functions.accepts(result);
    }

    /** Without a condition, a throttle that keeps the first call has had its say before the call began. */
    private boolean isAdmitted() {
        Throttle throttle = site.throttle();
        return throttle == null || throttle.keep() != Keep.FIRST || !site.decidesAtEnd() || throttle.admitsFirst();
    }

    /** The throttle, if it emits calls only when its interval ends. */
    private @Nullable Throttle holder() {
        Throttle throttle = site.throttle();
        return throttle == null || throttle.keep() == Keep.FIRST ? null : throttle;
    }

    private void complete(@Nullable Object result, boolean recorded) {
        TracedFunctions functions = site.functions();
        if (recorded) {
            put(Tracing.RESULT, functions == null ? result : functions.result(result));
        }
        reshape();
    }

    private void reshape() {
        TracedFunctions functions = site.functions();
        if (functions != null && raw != null && rawChanged) {
            rawChanged = false;
            functions.metadata(raw).forEach(fields::putMetadata);
        }
    }
}
