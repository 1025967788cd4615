package dev.telltale.opentelemetry;

import static dev.telltale.junit.Expected.event;
import static dev.telltale.junit.Expected.span;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Event;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.junit.CaptureEvents;
import dev.telltale.junit.CapturedEvents;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

@CaptureEvents
class MirrorTest {
    private static final SpanType OWN = Telltale.span("shop.own");

    @AutoClose
    private final Tracing tracing = new Tracing();

    @Test
    void aSpanKeepsItsIdsAttributesKindAndLastName(CapturedEvents events) {
        Span source = tracing.tracer
                .spanBuilder("GET /orders/17")
                .setSpanKind(SpanKind.SERVER)
                .setAttribute("early", true)
                .startSpan();
        source.setAttribute("status", 200)
                .updateName("GET /orders/:id")
                .addEvent("retried")
                .end();

        events.assertSeen(event("otel.GET_/orders/{id}.start").with("early", true));
        Event stop = events.assertSeen(span("otel.GET_/orders/{id}")
                .succeeded()
                .with("status", 200)
                .with("span.kind", "server")
                .with("operation", "GET /orders/:id")
                .with("events", List.of("retried")));
        assertThat(stop.traceId()).isEqualTo(source.getSpanContext().getTraceId());
        assertThat(stop.spanId()).isEqualTo(SpanPair.id(source.getSpanContext()));
        assertThat(stop.parentId()).isZero();
    }

    @Test
    void givenTimesAreKept(CapturedEvents events) {
        Instant start = Instant.now().minus(Duration.ofHours(1));
        tracing.tracer.spanBuilder("past").setStartTimestamp(start).startSpan().end(start.plusMillis(250));

        events.assertSeen(span("otel.past").measuring("duration", 250_000_000));
        long startNanos = events.assertSeen(event("otel.past.start"))
                .measurement("system_time")
                .longValue();
        assertThat(TimeUnit.NANOSECONDS.toSeconds(startNanos)).isCloseTo(start.getEpochSecond(), Offset.offset(90L));
    }

    @Test
    void theStatusDecidesWhetherASpanFailed(CapturedEvents events) {
        IOException error = new IOException("gone");
        start("thrown").recordException(error).setStatus(StatusCode.ERROR).end();
        start("refused").setStatus(StatusCode.ERROR, "no stock").end();
        start("handled").recordException(error).end();

        assertThat(events.assertSeen(span("otel.thrown")).error()).isSameAs(error);
        events.assertSeen(span("otel.refused").failedWith(Throwable.class).with("reason", "no stock"));
        events.assertSeen(span("otel.handled").succeeded());
    }

    @Test
    void aRemoteParentIsContinued(CapturedEvents events) {
        SpanContext caller = SpanContext.createFromRemoteParent(
                "0af7651916cd43dd8448eb211c80319c",
                "b7ad6b7169203331",
                TraceFlags.getSampled(),
                TraceState.getDefault());
        tracing.tracer
                .spanBuilder("served")
                .setParent(Context.root().with(Span.wrap(caller)))
                .startSpan()
                .end();

        Event served = events.assertSeen(span("otel.served"));
        assertThat(served.traceId()).isEqualTo(caller.getTraceId());
        assertThat(served.parentId()).isEqualTo(0xb7ad6b7169203331L);
    }

    @Test
    void mixedSpansAreOneTreeAndWatchingChangesNoTrace(CapturedEvents events) {
        OWN.run(outer -> tracing.inSpan("a", () -> OWN.run(inner -> tracing.inSpan("b", () -> {}))));

        events.assertSeen(span("shop.own")
                .containingExactly(
                        span("otel.a").containingExactly(span("shop.own").containingExactly(span("otel.b")))));
        assertThat(events.all().stream().map(Event::traceId).distinct()).hasSize(1);
        assertThat(tracing.edges()).containsExactly("a > b", "- > a");
    }

    @Test
    void workThatOutlivesItsParentOnAnotherThreadKeepsIt(CapturedEvents events) {
        Span parent = start("parent");
        parent.end();
        Runnable task = Context.root().with(parent).wrap(() -> OWN.run(span -> {}));
        CompletableFuture.runAsync(task, work -> new Thread(work).start()).join();

        events.assertSeen(span("otel.parent").containingExactly(span("shop.own")));
    }

    @Test
    void aRootOnPurposeIsARootAndBaggageHidesNothing(CapturedEvents events) {
        tracing.inSpan(
                "request",
                () -> OWN.run(outer -> {
                    tracing.tracer
                            .spanBuilder("apart")
                            .setNoParent()
                            .startSpan()
                            .end();
                    try (Scope ignored = Context.root().makeCurrent()) {
                        OWN.with("place", "cleared").run(span -> {});
                    }
                    try (Scope ignored =
                            Baggage.builder().put("user", "u7").build().makeCurrent()) {
                        OWN.with("place", "baggage").run(span -> {});
                    }
                }));

        assertThat(events.assertSeen(span("otel.apart")).parentId()).isZero();
        assertThat(events.assertSeen(span("shop.own").with("place", "cleared")).parentId())
                .isZero();
        events.assertSeen(span("shop.own").containingExactly(span("shop.own").with("place", "baggage")));
    }

    private Span start(String name) {
        return tracing.tracer.spanBuilder(name).startSpan();
    }
}
