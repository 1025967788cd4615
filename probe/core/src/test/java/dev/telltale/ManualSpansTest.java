package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ManualSpansTest {
    private static final SpanType CHILD = Telltale.span("pairs.child");

    @RegisterExtension
    final Captured captured = new Captured("pairs.**");

    @Test
    void aStartAndAStopBecomeOneSpanWithChildren() {
        Telltale.span("pairs.job");
        Telltale.execute("pairs.job.start", Map.of(), Map.of());
        CHILD.run(span -> {});
        Telltale.execute("pairs.job.stop", Map.of(), Map.of());

        long job = captured.first("pairs.job.start").spanId();
        assertThat(captured.first("pairs.job.stop").spanId()).isEqualTo(job).isNotZero();
        assertThat(captured.first("pairs.job.stop").measurement("duration").longValue())
                .isPositive();
        assertThat(captured.first("pairs.child.stop").parentId()).isEqualTo(job);
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    @Test
    void aSpanContextPairsEventsAcrossThreadsAndAGivenDurationStands() {
        Telltale.event("pairs.call.start").with("span_context", 1).emit();
        Telltale.event("pairs.call.start").with("span_context", 2).emit();
        CompletableFuture.runAsync(() -> Telltale.event("pairs.call.stop")
                        .with("span_context", 1)
                        .measure("duration", 7)
                        .emit())
                .join();

        assertThat(captured.events.get(2).spanId())
                .isEqualTo(captured.events.get(0).spanId())
                .isNotEqualTo(captured.events.get(1).spanId());
        assertThat(captured.events.get(2).measurement("duration")).isEqualTo(7L);
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    @Test
    void aStartWithNoStopStopsBeingAParent() {
        CHILD.run(outer -> {
            Telltale.event("pairs.app.start").emit();
            await().pollInSameThread()
                    .until(() -> Telltale.currentSpan().traceparent().equals(outer.traceparent()));
            Telltale.span("pairs.later").run(span -> {});
        });

        assertThat(captured.first("pairs.later.stop").parentId())
                .isEqualTo(captured.first("pairs.child.stop").spanId());
    }
}
