package dev.telltale.opentelemetry;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.sdk.trace.IdGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The API cannot set a span's ids. They are stored in a thread-local, where the SDK finds them when it asks this
 * generator.
 */
enum PresetIdGenerator implements IdGenerator {
    INSTANCE;

    private static final int TRACE = 0;
    private static final int SPAN = 1;
    private static final ThreadLocal<@Nullable String[]> NEXT = ThreadLocal.withInitial(() -> new String[2]);

    /** @param traceId null unless the span is a root */
    static Span start(SpanBuilder builder, @Nullable String traceId, String spanId) {
        @Nullable String[] next = NEXT.get();
        next[TRACE] = traceId;
        next[SPAN] = spanId;
        try {
            return builder.startSpan();
        } finally {
            next[TRACE] = null;
            next[SPAN] = null;
        }
    }

    @Override
    public String generateTraceId() {
        String chosen = take(TRACE);
        return chosen != null ? chosen : IdGenerator.random().generateTraceId();
    }

    @Override
    public String generateSpanId() {
        String chosen = take(SPAN);
        return chosen != null ? chosen : IdGenerator.random().generateSpanId();
    }

    /** Each id is given once, since a sampler or a processor may start a span of its own meanwhile. */
    private static @Nullable String take(int which) {
        @Nullable String[] next = NEXT.get();
        String chosen = next[which];
        next[which] = null;
        return chosen;
    }
}
