package dev.telltale.internal.client.otlp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.opentelemetry.proto.trace.v1.ResourceSpans;
import io.opentelemetry.proto.trace.v1.ScopeSpans;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.TracesData;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class TraceBufferTest {
    private long seconds;
    private final TraceBuffer buffer = new TraceBuffer(10_000, () -> TimeUnit.SECONDS.toNanos(seconds));

    @Test
    void aTraceWaitsForAnotherServicesNextBatch() {
        add(1, 1, 0, Span.SpanKind.SPAN_KIND_SERVER);
        assertThat(dueAt(5)).isEmpty();
        add(1, 2, 1, Span.SpanKind.SPAN_KIND_SERVER);

        assertThat(dueAt(10)).isEmpty();
        assertThat(dueAt(11)).containsExactly(2);
    }

    @Test
    void theChildrenOfALongRequestWaitForIt() {
        add(1, 2, 1, Span.SpanKind.SPAN_KIND_CLIENT);
        assertThat(dueAt(60)).isEmpty();
        add(1, 1, 0, Span.SpanKind.SPAN_KIND_SERVER);

        assertThat(dueAt(66)).containsExactly(2);
    }

    @Test
    void aParentThatNeverComesIsGivenUp() {
        add(1, 2, 1, Span.SpanKind.SPAN_KIND_SERVER);
        add(2, 4, 3, Span.SpanKind.SPAN_KIND_CLIENT);

        assertThat(dueAt(14)).isEmpty();
        assertThat(dueAt(15)).containsExactly(1);
        assertThat(dueAt(120)).containsExactly(1);
    }

    @Test
    void aFullBufferGivesUpWholeTracesFirst() {
        add(1, 2, 1, Span.SpanKind.SPAN_KIND_CLIENT);
        for (int trace = 2; !buffer.isFull(); trace++) {
            add(trace, 1, 0, Span.SpanKind.SPAN_KIND_SERVER);
        }

        assertThat(buffer.takeOverflow()).isNotEmpty().allMatch(PendingTrace::isWhole);
        assertThat(buffer.isFull()).isFalse();
    }

    /** The number of spans in each trace that is due. */
    private List<Integer> dueAt(long now) {
        seconds = now;
        return buffer.takeDue().stream().map(trace -> trace.spans.size()).toList();
    }

    private void add(int trace, int id, int parent, Span.SpanKind kind) {
        Span.Builder span = Span.newBuilder()
                .setTraceId(ByteString.fromHex(String.format("%032x", trace)))
                .setSpanId(ByteString.fromHex(String.format("%016x", id)))
                .setParentSpanId(ByteString.fromHex(String.format("%016x", parent)))
                .setKind(kind)
                .setStartTimeUnixNano(1)
                .setEndTimeUnixNano(2);
        buffer.add(TracesData.newBuilder()
                .addResourceSpans(ResourceSpans.newBuilder()
                        .addScopeSpans(ScopeSpans.newBuilder().addSpans(span)))
                .build());
    }
}
