package dev.telltale.internal.client.otlp;

import com.google.protobuf.ByteString;
import io.opentelemetry.proto.logs.v1.LogRecord;
import io.opentelemetry.proto.logs.v1.LogsData;
import io.opentelemetry.proto.logs.v1.ResourceLogs;
import io.opentelemetry.proto.logs.v1.ScopeLogs;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * Holds spans and logs until their trace is likely to be whole. Exporters send a span when it has ended, in batches, so children
 * come before their parents, and each service sends at its own time. It is not thread-safe.
 */
final class TraceBuffer {
    /** Exporters send every 5 seconds, so after this long each service has sent what ended with the root. */
    static final long WHOLE_WAIT_NANOS = 6_000_000_000L;

    /** For the parent of a request or message, whose sender may never send here. */
    private static final long REMOTE_WAIT_NANOS = 15_000_000_000L;

    private static final long MAX_WAIT_NANOS = 120_000_000_000L;

    /** Later times, in the year 2116, are damage. With this bound, sums of two times do not overflow. */
    private static final long MAX_TIME_NANOS = Long.MAX_VALUE / 2;

    private static final int TRACE_ID_BYTES = 16;

    /** A span in memory takes about this many bytes, and this many times its size in protobuf. */
    private static final int ITEM_BYTES = 600;

    private static final int GROWTH = 4;

    private final long maxBytes;
    private final LongSupplier clock;

    /** The trace that has been quiet for longest is first. */
    private final Map<Object, PendingTrace> traces = new LinkedHashMap<>(16, 0.75f, true);

    private long bytes;
    private boolean live;
    long spanCount;
    long logCount;

    /** Spans with no valid id or time, and logs with no time. */
    long invalidCount;

    TraceBuffer(long maxBytes, LongSupplier clock) {
        this.maxBytes = maxBytes;
        this.clock = clock;
    }

    /** What a buffer may take of this JVM's heap. */
    static long heapShare() {
        return Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 5);
    }

    /** From now on, data is taken to have just happened. */
    void markLive() {
        live = true;
    }

    void add(TracesData data) {
        for (ResourceSpans resource : data.getResourceSpansList()) {
            OtlpService service = OtlpService.of(resource.getResource());
            for (ScopeSpans scope : resource.getScopeSpansList()) {
                scope.getSpansList()
                        .forEach(span -> add(service, scope.getScope().getName(), span));
            }
        }
    }

    void add(LogsData data) {
        for (ResourceLogs resource : data.getResourceLogsList()) {
            OtlpService service = OtlpService.of(resource.getResource());
            for (ScopeLogs scope : resource.getScopeLogsList()) {
                scope.getLogRecordsList()
                        .forEach(log -> add(service, scope.getScope().getName(), log));
            }
        }
    }

    boolean isFull() {
        return bytes > maxBytes;
    }

    /** Removes the traces that have waited for long enough. */
    List<PendingTrace> takeDue() {
        long now = clock.getAsLong();
        return take(trace -> {
            long quiet = now - trace.lastArrivalNanos;
            return trace.id.isEmpty()
                    || now - trace.firstArrivalNanos >= MAX_WAIT_NANOS
                    || (quiet >= WHOLE_WAIT_NANOS && trace.isWhole())
                    || (quiet >= REMOTE_WAIT_NANOS && !trace.lacksLocalParent());
        });
    }

    /** Makes room by removing the traces that have been quiet for longest, whole ones first. */
    List<PendingTrace> takeOverflow() {
        if (!isFull()) {
            return List.of();
        }
        List<PendingTrace> taken = take(trace -> bytes > maxBytes / 2 && trace.isWhole());
        taken.addAll(take(trace -> bytes > maxBytes * 3 / 4));
        return taken;
    }

    List<PendingTrace> takeAll() {
        return take(trace -> true);
    }

    private List<PendingTrace> take(Predicate<PendingTrace> wanted) {
        List<PendingTrace> taken = new ArrayList<>();
        for (Iterator<PendingTrace> each = traces.values().iterator(); each.hasNext(); ) {
            PendingTrace trace = each.next();
            if (wanted.test(trace)) {
                each.remove();
                bytes -= trace.bytes;
                taken.add(trace);
            }
        }
        return taken;
    }

    private void add(OtlpService service, String scope, Span span) {
        if (span.getTraceId().size() != TRACE_ID_BYTES
                || ReceivedSpan.id(span.getSpanId()) == 0
                || !isTime(span.getStartTimeUnixNano())
                || !isTime(span.getEndTimeUnixNano())) {
            invalidCount++;
            return;
        }
        ReceivedSpan received = new ReceivedSpan(service, scope, span);
        // An exporter sends a batch again if it missed the reply.
        long size = span.getSerializedSize() + (long) span.getEventsCount() * ITEM_BYTES / GROWTH;
        if (trace(span.getTraceId(), size).spans.putIfAbsent(received.id, received) == null) {
            spanCount++;
        }
    }

    private void add(OtlpService service, String scope, LogRecord log) {
        ReceivedEvent received = ReceivedEvent.of(service, scope, log);
        if (!isTime(received.timeNanos())) {
            invalidCount++;
            return;
        }
        logCount++;
        trace(received.span() == 0 ? ByteString.EMPTY : log.getTraceId(), log.getSerializedSize())
                .logs
                .add(received);
    }

    private PendingTrace trace(ByteString id, long addedBytes) {
        String hex = id.size() == TRACE_ID_BYTES ? HexFormat.of().formatHex(id.toByteArray()) : "";
        long now = clock.getAsLong();
        PendingTrace trace = traces.computeIfAbsent(hex.isEmpty() ? new Object() : hex, key -> new PendingTrace(hex));
        trace.firstArrivalNanos = trace.bytes == 0 ? now : trace.firstArrivalNanos;
        trace.lastArrivalNanos = now;
        if (live) {
            trace.receivedNanos = TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
        }
        trace.bytes += ITEM_BYTES + GROWTH * addedBytes;
        bytes += ITEM_BYTES + GROWTH * addedBytes;
        return trace;
    }

    static boolean isTime(long nanos) {
        return nanos > 0 && nanos < MAX_TIME_NANOS;
    }
}
