package dev.telltale.internal.traced;

import dev.telltale.internal.context.Link;
import dev.telltale.internal.event.Fields;
import dev.telltale.internal.event.PendingEvent;
import dev.telltale.internal.span.LiveSpan;
import dev.telltale.internal.span.SpanHandle;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A call of a method that is one-shot, reshaped, conditional or throttled. */
final class TracedCall {
    private final TracedSite site;
    /** The span or the one-shot event. */
    private final Fields fields;
    /** Metadata that a function has yet to see, and that must not be emitted as it is. */
    private @Nullable Map<String, @Nullable Object> raw;

    private boolean rawChanged;
    private long startNanos;
    /** The span that a one-shot lies in, where another thread may emit it. */
    private @Nullable Link caller;

    TracedCall(TracedSite site) {
        this.site = site;
        SpanHandle span = site.span();
        this.fields = span != null ? span.newSpan() : new PendingEvent(site.event());
        Functions functions = site.functions();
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
        Functions functions = site.functions();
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
        if (!(fields instanceof LiveSpan span)) {
            startNanos = System.nanoTime();
        } else if (site.decidesAtEnd()) {
            span.startQuietly();
        } else {
            reshape();
            span.start();
        }
        return this;
    }

    void leaveThread() {
        if (fields instanceof LiveSpan span) {
            span.leaveThread();
        } else if (caller == null) {
            caller = Link.capture();
        }
    }

    void end(@Nullable Object result, @Nullable Throwable error, boolean recorded) {
        long nanos = System.nanoTime();
        Functions functions = site.functions();
        boolean wanted = error != null ? site.span() != null : functions == null || functions.accepts(result);
        if (!wanted) {
            discard();
            return;
        }
        if (recorded) {
            put(Tracing.RESULT, functions == null ? result : functions.result(result));
        }
        reshape();
        Throttle throttle = site.throttle();
        if (throttle == null || !site.decidesAtEnd()) {
            emit(error, nanos);
        } else {
            leaveThread();
            throttle.offer(() -> emit(error, nanos), this::discard);
        }
    }

    private void reshape() {
        Functions functions = site.functions();
        if (functions != null && raw != null && rawChanged) {
            rawChanged = false;
            functions.metadata(raw).forEach(fields::putMetadata);
        }
    }

    private void emit(@Nullable Throwable error, long nanos) {
        if (fields instanceof LiveSpan span) {
            if (site.decidesAtEnd()) {
                span.announce();
            }
            span.endAt(error, nanos);
            return;
        }
        PendingEvent event = (PendingEvent) fields;
        event.putMeasurement("duration", nanos - startNanos);
        if (caller == null) {
            event.emit();
        } else {
            caller.wrap((Runnable) event::emit).run();
        }
    }

    private void discard() {
        if (fields instanceof LiveSpan span) {
            span.discard();
        }
    }
}
