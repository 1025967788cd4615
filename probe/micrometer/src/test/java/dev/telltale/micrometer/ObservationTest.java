package dev.telltale.micrometer;

import static dev.telltale.junit.Expected.event;
import static dev.telltale.junit.Expected.span;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.telltale.Event;
import dev.telltale.SpanType;
import dev.telltale.Telltale;
import dev.telltale.junit.CaptureEvents;
import dev.telltale.junit.CapturedEvents;
import io.micrometer.common.KeyValues;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ContextSnapshotFactory;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.contextpropagation.ObservationThreadLocalAccessor;
import io.micrometer.observation.transport.Propagator;
import io.micrometer.observation.transport.ReceiverContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ObservationTest {
    private static final SpanType OWN = Telltale.span("shop.own");

    private final ObservationRegistry registry = ObservationRegistry.create();
    private final ContextSnapshotFactory snapshots = ContextSnapshotFactory.builder()
            .contextRegistry(
                    new ContextRegistry().registerThreadLocalAccessor(new ObservationThreadLocalAccessor(registry)))
            .clearMissing(true)
            .build();

    @BeforeEach
    void register() {
        registry.observationConfig().observationHandler(new TelltaleObservationHandler());
    }

    @Test
    @CaptureEvents
    void keyValuesAreOnTheStartAndTheirLastValuesOnTheStop(CapturedEvents events) {
        Observation order = observation("shop.order")
                .lowCardinalityKeyValue("status", "unknown")
                .start();
        order.lowCardinalityKeyValue("status", "paid")
                .highCardinalityKeyValue("user", "u7")
                .contextualName("order tea");
        order.stop();

        events.assertSeen(event("shop.order.start").with("status", "unknown"));
        events.assertSeen(span("shop.order")
                .succeeded()
                .with("status", "paid")
                .with("user", "u7")
                .with("operation", "order tea"));
    }

    @Test
    @CaptureEvents
    void anErrorEndsTheSpanAsAnExceptionAndIsRethrown(CapturedEvents events) {
        IOException error = new IOException("gone");

        assertThatThrownBy(() -> observation("shop.order").observeChecked(() -> {
                    throw error;
                }))
                .isSameAs(error);

        assertThat(events.assertSeen(span("shop.order")).error()).isSameAs(error);
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    @Test
    @CaptureEvents
    void observationsAndOwnSpansNestInsideEachOther(CapturedEvents events) {
        OWN.run(outer ->
                observation("a").observe(() -> OWN.run(inner -> observation("b").observe(() -> {}))));

        events.assertSeen(span("shop.own")
                .containingExactly(span("a").containingExactly(span("shop.own").containingExactly(span("b")))));
        assertThat(events.all().stream().map(Event::traceId).distinct()).hasSize(1);
    }

    @Test
    @CaptureEvents
    void anExplicitParentWinsOverTheCurrentSpan(CapturedEvents events) {
        Observation parent = observation("parent").start();
        OWN.run(unrelated -> observation("child").parentObservation(parent).observe(() -> {}));
        parent.stop();

        events.assertSeen(span("parent").containingExactly(span("child")));
    }

    @Test
    @CaptureEvents
    void contextPropagationCarriesTheSpanToAnotherThread(CapturedEvents events) {
        observation("request").observe(() -> {
            Runnable task = snapshots.captureAll().wrap(() -> OWN.run(span -> {}));
            CompletableFuture.runAsync(task, work -> new Thread(work).start()).join();
        });

        events.assertSeen(span("request").containingExactly(span("shop.own")));
    }

    @Test
    @CaptureEvents
    void workWithAnEmptyContextIsNotTakenForAChild(CapturedEvents events) {
        Runnable unrelated =
                snapshots.captureAll().wrap(() -> observation("unrelated").observe(() -> {}));
        observation("request").observe(() -> {
            unrelated.run();
            OWN.run(span -> {});
        });

        events.assertSeen(span("request").containingExactly(span("shop.own")));
        assertThat(events.assertSeen(span("unrelated")).parentId()).isZero();
    }

    @Test
    @CaptureEvents
    void anEmptyContextHidesNothingWhereThereIsNoObservation(CapturedEvents events) {
        observation("earlier").observe(() -> {});
        Runnable task = snapshots.captureAll().wrap(() -> observation("step").observe(() -> {}));
        OWN.run(span -> task.run());

        events.assertSeen(span("shop.own").containingExactly(span("step")));
    }

    @Test
    @CaptureEvents
    void eventsLieInTheirObservationAndNeverEndIt(CapturedEvents events) {
        Observation upload = observation("upload").start();
        upload.event(Observation.Event.of("first byte"));
        upload.event(Observation.Event.of("stop"));
        upload.stop();

        events.assertSeen(span("upload")
                .containingExactly(event("upload.first_byte").with("operation", "first byte"), event("upload.stop_")));
    }

    @Test
    @CaptureEvents
    void aReceivedTraceparentIsContinuedAndABadOneIgnored(CapturedEvents events) {
        receive("good", Map::get, "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01");
        receive("bad", Map::get, "00-nonsense");
        receive(
                "unreadable",
                (headers, key) -> {
                    throw new IllegalStateException("recycled");
                },
                "");

        Event good = events.assertSeen(span("good"));
        assertThat(good.traceId()).isEqualTo("0af7651916cd43dd8448eb211c80319c");
        assertThat(good.parentId()).isEqualTo(0xb7ad6b7169203331L);
        assertThat(events.assertSeen(span("bad")).parentId()).isZero();
        assertThat(events.assertSeen(span("unreadable")).parentId()).isZero();
    }

    @Test
    void anObservationThatIsOffIsPassedOverAsAParent() {
        List<Event> stops = new ArrayList<>();
        Telltale.attach("some", "on.*.stop", stops::add);
        try {
            Observation outer = observation("on.outer").start();
            Observation middle =
                    observation("off.middle").parentObservation(outer).start();
            observation("on.inner").parentObservation(middle).start().stop();
            middle.stop();
            outer.stop();
        } finally {
            Telltale.detach("some");
        }

        assertThat(stops).extracting(Event::name).containsExactly("on.inner.stop", "on.outer.stop");
        assertThat(stops.get(0).parentId()).isEqualTo(stops.get(1).spanId());
        assertThat(Telltale.spannablePrefixes()).contains("off.middle");
    }

    @Test
    @CaptureEvents
    void aFaultInTheBridgeLosesFieldsButNeitherTheWorkNorTheSpan(CapturedEvents events) {
        Observation.Context broken = new Observation.Context() {
            @Override
            public KeyValues getAllKeyValues() {
                throw new NoClassDefFoundError("of/another/Version");
            }
        };
        Observation.Event nameless = () -> {
            throw new IllegalStateException("no name");
        };
        Observation observation = Observation.createNotStarted("broken", () -> broken, registry);

        observation.observe(() -> OWN.run(span -> observation.event(nameless)));

        events.assertSeen(span("broken").succeeded().containingExactly(span("shop.own")));
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    @Test
    @CaptureEvents
    void aScopeThatIsMadeCurrentAgainIsClosedOnce(CapturedEvents events) {
        Observation request = observation("request").start();
        try (Observation.Scope scope = request.openScope()) {
            scope.makeCurrent();
            OWN.run(span -> {});
        }
        request.stop();

        events.assertSeen(span("request").containingExactly(span("shop.own")));
        assertThat(Telltale.currentSpan().traceparent()).isEmpty();
    }

    private void receive(String name, Propagator.Getter<Map<String, String>> getter, String traceparent) {
        ReceiverContext<Map<String, String>> context = new ReceiverContext<>(getter);
        context.setCarrier(Map.of("traceparent", traceparent));
        Observation.start(name, () -> context, registry).stop();
    }

    private Observation observation(String name) {
        return Observation.createNotStarted(name, registry);
    }
}
