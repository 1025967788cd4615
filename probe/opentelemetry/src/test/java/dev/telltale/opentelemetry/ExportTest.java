package dev.telltale.opentelemetry;

import static dev.telltale.junit.Expected.span;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.EventType;
import dev.telltale.HandlerInfo;
import dev.telltale.Span;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.junit.CaptureEvents;
import dev.telltale.junit.CapturedEvents;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.TracerProvider;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.IdGenerator;
import io.opentelemetry.sdk.trace.data.EventData;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import io.opentelemetry.sdk.trace.samplers.Sampler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

/** The capture switches every span on, as a console would. */
@CaptureEvents
class ExportTest {
    private static final SpanType OUTER = Telltale.span("shop.outer");
    private static final SpanType INNER = Telltale.span("shop.inner");
    private static final SpanType PRIVATE = Telltale.span("private.step");
    private static final EventType HIT = Telltale.event("shop.hit");

    @Test
    void withBothDirectionsOnEachSideHasEachSpanOnceInOneTree(CapturedEvents events) {
        try (Tracing tracing = new Tracing().exporting("**")) {
            tracing.inSpan("a", () -> OUTER.run(outer -> tracing.inSpan("b", () -> INNER.run(inner -> {}))));

            assertThat(tracing.edges()).containsExactly("b > shop.inner", "shop.outer > b", "a > shop.outer", "- > a");
            events.assertSeen(4, span("**"));
            String trace = events.assertSeen(span("otel.a")
                            .containingExactly(span("shop.outer")
                                    .containingExactly(span("otel.b").containingExactly(span("shop.inner")))))
                    .traceId();
            assertThat(tracing.spans()).extracting(SpanData::getTraceId).containsOnly(trace);
        }
    }

    @Test
    void serversAndDatabaseCallsGetTheirKindsAndConventionalAttributes() {
        try (Tracing tracing = new Tracing().exporting("**")) {
            Telltale.span("http.server.request").with("method", "GET").run(request -> {
                Telltale.span("jdbc.query").with("sql", "select 1").run(query -> {});
                request.with("route", "/a/{id}").with("status", 200);
            });

            assertThat(tracing.spans()).extracting(SpanData::getKind).containsExactly(SpanKind.CLIENT, SpanKind.SERVER);
            assertThat(tracing.spans().get(0).getAttributes().asMap())
                    .isEqualTo(Attributes.builder()
                            .put("sql", "select 1")
                            .put("db.query.text", "select 1")
                            .put("db.system.name", "other_sql")
                            .build()
                            .asMap());
            assertThat(tracing.spans().get(1).getAttributes().asMap())
                    .containsEntry(AttributeKey.longKey("status"), 200L)
                    .containsEntry(AttributeKey.longKey("http.response.status_code"), 200L)
                    .containsEntry(AttributeKey.stringKey("http.request.method"), "GET")
                    .containsEntry(AttributeKey.stringKey("http.route"), "/a/{id}");
        }
    }

    @Test
    void spansOutsideThePatternArePassedOverAsParents() {
        try (Tracing tracing = new Tracing().exporting("shop.**")) {
            Executor handOver = Telltale.propagating((Executor) Runnable::run);
            PRIVATE.run(root -> OUTER.run(outer -> PRIVATE.run(step -> {
                HIT.emit();
                INNER.run(inner -> {});
                handOver.execute(() -> INNER.run(inner -> {}));
            })));

            assertThat(tracing.edges())
                    .containsExactly("shop.outer > shop.inner", "shop.outer > shop.inner", "- > shop.outer");
            assertThat(tracing.spans().get(2).getEvents())
                    .extracting(EventData::getName)
                    .containsExactly("shop.hit");
        }
    }

    @Test
    void aTaskThatStartsAfterItsParentEndedKeepsIt() {
        try (Tracing tracing = new Tracing().exporting("shop.**")) {
            List<Runnable> queue = new ArrayList<>();
            Executor later = Telltale.propagating((Executor) queue::add);
            OUTER.run(outer -> later.execute(() -> INNER.run(inner -> tracing.inSpan("call", () -> {}))));
            queue.get(0).run();

            assertThat(tracing.edges())
                    .containsExactly("- > shop.outer", "shop.inner > call", "shop.outer > shop.inner");
        }
    }

    @Test
    void aLongSpanIsStillTheParentAfterManyOthersHaveEnded() {
        try (Tracing tracing = new Tracing().exporting("shop.**")) {
            Span outer = OUTER.startAsync();
            for (int i = 0; i < 11_000; i++) {
                INNER.record(Duration.ZERO);
            }
            INNER.parent(outer).record(Duration.ZERO);
            outer.close();

            assertThat(tracing.edges()).endsWith("shop.outer > shop.inner", "- > shop.outer");
        }
    }

    @Test
    void whatTheSamplerDropsIsDroppedWithItsChildrenAndStillSeenLocally(CapturedEvents events) {
        try (Tracing tracing =
                new Tracing(sdk -> sdk.setSampler(Sampler.parentBased(Sampler.alwaysOff()))).exporting("shop.**")) {
            OUTER.run(outer -> INNER.run(inner -> {}));
            tracing.inSpan("unsampled", () -> INNER.run(inner -> {}));
            OUTER.traceparent("00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-00")
                    .run(outer -> {});
            assertThat(tracing.spans()).isEmpty();
            events.assertSeen(4, span("shop.*"));

            OUTER.traceparent("00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01")
                    .run(outer -> INNER.run(inner -> {}));
            assertThat(tracing.edges()).containsExactly("shop.outer > shop.inner", "? > shop.outer");
        }
    }

    @Test
    void withAnotherIdGeneratorParentsAreStillRightOnBothSides(CapturedEvents events) {
        try (Tracing tracing = new Tracing(sdk -> sdk.setIdGenerator(IdGenerator.random())).exporting("shop.**")) {
            OUTER.run(outer -> tracing.inSpan("call", () -> INNER.run(inner -> {})));

            assertThat(tracing.edges()).containsExactly("call > shop.inner", "shop.outer > call", "- > shop.outer");
            events.assertSeen(
                    span("shop.outer").containingExactly(span("otel.call").containingExactly(span("shop.inner"))));
        }
    }

    @Test
    void aSpanThatBeganBeforeTheHandlerIsExportedWhole(CapturedEvents events) {
        try (Tracing tracing = new Tracing()) {
            OUTER.with("table", "orders").run(outer -> tracing.exporting("shop.**"));

            SpanData late = tracing.spans().get(0);
            assertThat(late.getAttributes().asMap().values()).containsExactly("orders");
            events.assertSeen(
                    span("shop.outer").measuring("duration", late.getEndEpochNanos() - late.getStartEpochNanos()));
        }
    }

    @Test
    void handEmittedPairsAreSpansAndALoneStopEndsNothing() {
        EventType start = Telltale.event("shop.job.start");
        EventType stop = Telltale.event("shop.job.stop");
        try (Tracing tracing = new Tracing().exporting("shop.**")) {
            OUTER.run(outer -> {
                stop.emit();
                start.emit();
                INNER.run(inner -> {});
                stop.emit();
            });

            assertThat(tracing.edges())
                    .containsExactly("shop.job > shop.inner", "shop.outer > shop.job", "- > shop.outer");
        }
    }

    @Test
    void anExporterThatIsItselfTracedDoesNotLoop() {
        try (Tracing tracing = new Tracing(
                        sdk -> sdk.addSpanProcessor(SimpleSpanProcessor.create(new TracedExporter())))
                .exporting("**")) {
            OUTER.run(outer -> {});

            assertThat(tracing.edges()).containsExactly("- > shop.outer");
            assertThat(Telltale.handlers("")).extracting(HandlerInfo::state).containsOnly(HandlerInfo.State.ATTACHED);
        }
    }

    @Test
    void aProviderThatDoesNothingDisturbsNoTree(CapturedEvents events) {
        try (Tracing tracing = new Tracing()) {
            Telltale.attach("otel", "shop.**", OpenTelemetryBridge.handler(TracerProvider.noop()));
            tracing.inSpan("a", () -> {
                OUTER.run(outer -> {});
                tracing.inSpan("b", () -> {});
            });

            assertThat(tracing.edges()).containsExactly("a > b", "- > a");
            events.assertSeen(span("otel.a").containingExactly(span("shop.outer"), span("otel.b")));
        }
    }

    private static final class TracedExporter implements SpanExporter {
        @Override
        public CompletableResultCode export(Collection<SpanData> spans) {
            return INNER.call(span -> CompletableResultCode.ofSuccess());
        }

        @Override
        public CompletableResultCode flush() {
            return CompletableResultCode.ofSuccess();
        }

        @Override
        public CompletableResultCode shutdown() {
            return CompletableResultCode.ofSuccess();
        }
    }
}
