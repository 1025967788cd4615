package dev.telltale.opentelemetry;

import static dev.telltale.junit.Expected.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.telltale.Event;
import dev.telltale.HandlerInfo;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.internal.testing.Child;
import dev.telltale.junit.CaptureEvents;
import dev.telltale.junit.CapturedEvents;
import io.opentelemetry.exporter.otlp.http.trace.OtlpHttpSpanExporter;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.trace.v1.Span;
import io.opentelemetry.proto.trace.v1.Status;
import io.opentelemetry.sdk.trace.export.BatchSpanProcessor;
import java.io.IOException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

@CaptureEvents
class OtlpTest {
    private static final SpanType CHECKOUT = Telltale.span("shop.checkout");
    private static final SpanType QUERY = Telltale.span("shop.db.query");

    private record Card(String holder, String secret) {}

    @Test
    void aTreeArrivesWithTelltalesIdsTimesFieldsAndStatus(CapturedEvents events) throws IOException {
        try (Receiver receiver = new Receiver(() -> 200);
                Tracing tracing = sendingTo(receiver)) {
            String traceparent = CHECKOUT.with("span.kind", "server")
                    .with("password", "hunter2")
                    .with("card", new Card("u7", "123"))
                    .call(checkout -> {
                        Telltale.event("shop.cache.hit").measure("bytes", 12).emit();
                        Runnable query =
                                () -> QUERY.with("cached", false).start().fail(new IOException("gone"));
                        CompletableFuture.runAsync(query, Telltale.propagating(task -> new Thread(task).start()))
                                .join();
                        return checkout.measure("items", 3)
                                .measure("total", 9.5)
                                .traceparent()
                                .orElseThrow();
                    });
            flush(tracing);

            assertThat(receiver.spans).containsOnlyKeys("shop.checkout", "shop.db.query");
            Span checkout = receiver.spans.get("shop.checkout");
            Event local = events.assertSeen(span("shop.checkout"));
            assertThat("00-" + hex(checkout.getTraceId()) + "-" + hex(checkout.getSpanId()) + "-01")
                    .isEqualTo(traceparent);
            assertThat(checkout.getParentSpanId()).isEmpty();
            assertThat(checkout.getKind()).isEqualTo(Span.SpanKind.SPAN_KIND_SERVER);
            assertThat(checkout.getStatus().getCode()).isEqualTo(Status.StatusCode.STATUS_CODE_UNSET);
            assertThat(checkout.getEndTimeUnixNano() - checkout.getStartTimeUnixNano())
                    .isEqualTo(local.measurement("duration"));
            assertThat(TimeUnit.NANOSECONDS.toMillis(checkout.getStartTimeUnixNano()))
                    .isBetween(System.currentTimeMillis() - 180_000, System.currentTimeMillis());
            assertThat(plain(checkout.getAttributesList()))
                    .containsOnlyKeys("items", "total", "password", "card")
                    .containsAllEntriesOf(Map.of("items", 3L, "total", 9.5, "password", "<masked>"))
                    .extractingByKey("card")
                    .asString()
                    .contains("\"holder\":\"u7\"", "\"secret\":\"<masked>\"");
            assertThat(checkout.getEvents(0).getName()).isEqualTo("shop.cache.hit");
            assertThat(plain(checkout.getEvents(0).getAttributesList())).isEqualTo(Map.of("bytes", 12L));

            Span query = receiver.spans.get("shop.db.query");
            assertThat(query.getTraceId()).isEqualTo(checkout.getTraceId());
            assertThat(query.getParentSpanId()).isEqualTo(checkout.getSpanId());
            assertThat(query.getStatus().getCode()).isEqualTo(Status.StatusCode.STATUS_CODE_ERROR);
            assertThat(query.getStatus().getMessage()).isEqualTo("gone");
            assertThat(plain(query.getAttributesList()))
                    .isEqualTo(Map.of("cached", false, "error.type", "java.io.IOException"));
            assertThat(plain(query.getEvents(0).getAttributesList()))
                    .containsEntry("exception.type", "java.io.IOException")
                    .containsEntry("exception.message", "gone")
                    .extractingByKey("exception.stacktrace")
                    .asString()
                    .contains("OtlpTest.java");
        }
    }

    @Test
    void aCallersTraceIsContinued() throws IOException {
        try (Receiver receiver = new Receiver(() -> 200);
                Tracing tracing = sendingTo(receiver)) {
            CHECKOUT.traceparent("00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01")
                    .run(checkout -> {});
            flush(tracing);

            Span checkout = receiver.spans.get("shop.checkout");
            assertThat(hex(checkout.getTraceId())).isEqualTo("0af7651916cd43dd8448eb211c80319c");
            assertThat(hex(checkout.getParentSpanId())).isEqualTo("b7ad6b7169203331");
        }
    }

    @Test
    void aReceiverThatStallsAndThenRefusesHoldsUpNothing() throws IOException {
        CompletableFuture<Integer> status = new CompletableFuture<>();
        try (Receiver receiver = new Receiver(status::get);
                Tracing tracing = sendingTo(receiver)) {
            CHECKOUT.run(checkout -> {});
            await().atMost(Child.PATIENCE).until(() -> !receiver.spans.isEmpty());
            QUERY.run(query -> {});
            status.complete(400);
            flush(tracing);

            assertThat(receiver.spans).containsKey("shop.db.query");
            assertThat(Telltale.handlers("")).extracting(HandlerInfo::state).containsOnly(HandlerInfo.State.ATTACHED);
        }
    }

    private static Tracing sendingTo(Receiver receiver) {
        OpenTelemetryBridge.shareContext();
        OtlpHttpSpanExporter exporter = OtlpHttpSpanExporter.builder()
                .setEndpoint(receiver.endpoint())
                .setTimeout(Child.PATIENCE)
                .build();
        BatchSpanProcessor batches = BatchSpanProcessor.builder(exporter)
                .setScheduleDelay(Duration.ofMillis(20))
                .setExporterTimeout(Child.PATIENCE)
                .build();
        return new Tracing(sdk -> sdk.addSpanProcessor(batches)).exporting("shop.**");
    }

    private static void flush(Tracing tracing) {
        assertThat(tracing.provider
                        .forceFlush()
                        .join(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                        .isDone())
                .isTrue();
    }

    private static String hex(ByteString id) {
        return HexFormat.of().formatHex(id.toByteArray());
    }

    private static Map<String, Object> plain(List<KeyValue> attributes) {
        return attributes.stream()
                .collect(Collectors.toMap(
                        KeyValue::getKey,
                        pair -> pair.getValue()
                                .getAllFields()
                                .values()
                                .iterator()
                                .next()));
    }
}
