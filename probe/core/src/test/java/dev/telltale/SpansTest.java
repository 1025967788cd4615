package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.internal.context.SpanScope;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SpansTest {
    private static final SpanType OUTER = Telltale.span("spans.outer");
    private static final SpanType INNER = Telltale.span("spans.inner");

    @RegisterExtension
    final Captured captured = new Captured("spans.**");

    @AfterEach
    void noSpanIsLeftCurrent() {
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    @Test
    void aSpanEmitsStartThenStopWithItsOwnTimes() {
        long before = System.currentTimeMillis();
        String result = OUTER.with("table", "t").call(span -> {
            span.measure("rows", 2).measure("duration", -5);
            return "done";
        });

        assertThat(result).isEqualTo("done");
        assertThat(captured.names()).containsExactly("spans.outer.start", "spans.outer.stop");
        Event start = captured.events.get(0);
        Event stop = captured.events.get(1);
        assertThat(start.measurements()).containsOnlyKeys("system_time", "monotonic_time");
        assertThat(start.measurement("system_time").longValue() / 1_000_000)
                .isBetween(before - 1_000, System.currentTimeMillis());
        assertThat(stop.measurement("duration"))
                .isEqualTo(stop.measurement("monotonic_time").longValue()
                        - start.measurement("monotonic_time").longValue());
        assertThat(stop.measurement("rows")).isEqualTo(2L);
        assertThat(stop.metadata()).isEqualTo(Map.of("table", "t"));
        assertThat(stop.spanId()).isEqualTo(start.spanId()).isNotZero();
    }

    @Test
    void aCheckedExceptionEndsTheSpanAndPassesThroughUnchanged() {
        IOException failure = new IOException("disk");

        assertThatThrownBy(() -> OUTER.with("table", "t").run(span -> {
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(captured.names()).containsExactly("spans.outer.start", "spans.outer.exception");
        Event ending = captured.events.get(1);
        assertThat(ending.metadata())
                .containsEntry("table", "t")
                .containsEntry("kind", "java.io.IOException")
                .containsEntry("reason", "disk");
        assertThat(((List<?>) ending.metadata("stacktrace")).get(0).toString()).contains("SpansTest");
        assertThat(ending.error()).isSameAs(failure);
    }

    @Test
    void childrenAndEventsCarryTheirSpanAndParent() {
        OUTER.run(outer -> INNER.run(inner -> Telltale.event("spans.mark").emit()));

        Event outer = captured.first("spans.outer.stop");
        Event inner = captured.first("spans.inner.stop");
        Event mark = captured.first("spans.mark");
        assertThat(outer.parentId()).isZero();
        assertThat(inner.parentId()).isEqualTo(outer.spanId());
        assertThat(List.of(mark.spanId(), mark.parentId())).containsExactly(inner.spanId(), outer.spanId());
        assertThat(mark.traceId()).isEqualTo(outer.traceId()).hasSize(32);
    }

    @Test
    void aSpanThatIsOffIsNobodysParent() {
        OUTER.run(outer -> Telltale.span("unwatched.middle").run(middle -> INNER.run(inner -> {})));

        assertThat(captured.first("spans.inner.stop").parentId())
                .isEqualTo(captured.first("spans.outer.stop").spanId());
    }

    @Test
    void aHandlerOfOneEndingAloneStillGetsIt() {
        List<String> names = new ArrayList<>();
        Telltale.attach("errors", "lonely.exception", event -> names.add(event.name()));

        Telltale.span("lonely").start().fail(new IOException());

        assertThat(names).containsExactly("lonely.exception");
    }

    @Test
    void aSpanEndsOnceHoweverOftenItIsEnded() {
        try (Span span = OUTER.start()) {
            span.fail(new IOException());
            span.fail(new IOException());
        }
        for (int i = 0; i < 200; i++) {
            Span shared = INNER.startAsync();
            IntStream.range(0, 4).parallel().forEach(each -> shared.close());
        }

        assertThat(captured.names())
                .filteredOn(name -> name.startsWith("spans.outer"))
                .containsExactly("spans.outer.start", "spans.outer.exception");
        assertThat(captured.names()).filteredOn("spans.inner.stop"::equals).hasSize(200);
    }

    @Test
    void closingOutOfOrderOrFromAnotherThreadLeavesTheThreadClean() {
        Span outer = OUTER.start();
        Span inner = INNER.start();
        outer.close();
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
        inner.close();
        CompletableFuture.runAsync(OUTER.start()::close).join();

        assertThat(captured.names()).filteredOn(name -> name.endsWith(".stop")).hasSize(3);
    }

    @Test
    void spansThatAreNeverClosedDoNotNestWithoutEnd() throws Exception {
        List<Long> roots = new ArrayList<>();
        Telltale.attach(
                "roots",
                "leaky.start",
                event -> roots.addAll(event.parentId() == 0 ? List.of(event.spanId()) : List.of()));
        Thread leaker = new Thread(() -> IntStream.range(0, SpanScope.MAX_DEPTH * 3)
                .forEach(i -> Telltale.span("leaky").start()));
        leaker.start();
        leaker.join();

        assertThat(roots).hasSize(3);
    }

    @Test
    void anAsyncSpanIsNotCurrentButCanBeNamedAsParent() {
        Span pending = OUTER.startAsync();
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
        INNER.parent(pending).run(span -> {});
        pending.close();

        assertThat(captured.first("spans.inner.stop").parentId())
                .isEqualTo(captured.first("spans.outer.stop").spanId());
        assertThat(captured.first("spans.inner.stop").traceId())
                .isEqualTo(captured.first("spans.outer.stop").traceId());
    }

    @Test
    void callAsyncEndsWhenItsStageDoes() {
        CompletableFuture<String> source = new CompletableFuture<>();
        OUTER.callAsync(span -> source.thenApply(String::strip));
        assertThat(captured.names()).containsExactly("spans.outer.start");

        IOException failure = new IOException();
        source.completeExceptionally(failure);

        assertThat(captured.first("spans.outer.exception").error()).isSameAs(failure);
    }

    @Test
    void aSpanCanBeRecordedAfterTheFact() {
        OUTER.run(span -> INNER.record(Duration.ofMillis(250)));

        assertThat(captured.first("spans.inner.stop").measurement("duration")).isEqualTo(250_000_000L);
        assertThat(captured.first("spans.inner.start").parentId())
                .isEqualTo(captured.first("spans.outer.start").spanId());
    }

    @Test
    void aBuilderStartedTwiceMakesTwoSpans() {
        SpanBuilder builder = OUTER.with("k", "v");
        builder.run(span -> {});
        builder.run(span -> {});

        assertThat(captured.events)
                .extracting(Event::spanId)
                .hasSize(4)
                .satisfies(ids -> assertThat(ids.get(0)).isNotEqualTo(ids.get(2)));
    }
}
