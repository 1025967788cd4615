package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class EventsTest {
    private static final EventType HIT = Telltale.event("events.hit");

    @RegisterExtension
    final Captured captured = new Captured("events.*");

    @Test
    void handlersGetMeasurementsAndMetadata() {
        HIT.measure("bytes", 12)
                .measure("ratio", 0.5)
                .with("key", "k")
                .with("n", 3)
                .with("c", 'x')
                .with("none", null)
                .emit();

        Event event = captured.first("events.hit");
        assertThat(event.measurements()).containsExactly(entry("bytes", 12L), entry("ratio", 0.5));
        assertThat(event.metadata())
                .containsExactly(entry("key", "k"), entry("n", 3), entry("c", 'x'), entry("none", null));
        assertThat(event.measurement("key")).isNull();
        assertThat(event.spanId()).isZero();
    }

    @Test
    void aSecondValueReplacesTheFirstWhateverItsType() {
        HIT.measure("a", 1)
                .measure("a", 2.5)
                .measure("a", 3)
                .with("k", 1)
                .with("k", 2)
                .with("a", "other")
                .emit();

        assertThat(captured.events.get(0).measurements()).containsExactly(entry("a", 3L));
        assertThat(captured.events.get(0).metadata()).containsExactly(entry("k", 2), entry("a", "other"));
    }

    @Test
    void aKeptEventDoesNotChangeWhenItsBuilderOrMapsAreUsedAgain() {
        EventBuilder builder = HIT.with("n", 1);
        builder.emit();
        builder.with("n", 2).emit();
        Map<String, Object> metadata = new HashMap<>(Map.of("n", 3));
        Telltale.execute("events.hit", Map.of(), metadata);
        metadata.clear();

        assertThat(captured.events).extracting(event -> event.metadata("n")).containsExactly(1, 2, 3);
    }

    @Test
    void suppliersRunOnlyWhenTheEventIsOnAndCannotThrowAtTheEmitter() {
        AtomicInteger calls = new AtomicInteger();
        EventType off = Telltale.event("unwatched.event");
        off.with("v", calls::incrementAndGet).emit();
        HIT.with("v", calls::incrementAndGet)
                .with("bad", () -> Integer.parseInt("x"))
                .emit();

        assertThat(off.enabled()).isFalse();
        assertThat(captured.events.get(0).metadata())
                .containsExactly(entry("v", 1), entry("bad", "<threw java.lang.NumberFormatException>"));
    }

    @Test
    void fieldsPastTheLimitAreLeftOutAndMarked() {
        EventBuilder builder = HIT;
        for (int i = 0; i < 1_000; i++) {
            builder = builder.with("k" + i, i);
        }
        builder.emit();

        assertThat(captured.events.get(0).metadata())
                .hasSize(129)
                .containsEntry("k127", 127)
                .containsEntry("truncated", true);
    }

    @Test
    void theRegistryDescribesEventsAndFindsSpannablePrefixes() {
        Telltale.event("events.described")
                .describe("Text")
                .describeMeasurement("bytes", "Size")
                .describeMetadata("key", "Which");
        Telltale.span("registry.span");
        Telltale.event("registry.half.start");
        Telltale.event("registry.pair.start");
        Telltale.execute("registry.pair.stop", Map.of(), Map.of());

        EventInfo info = Telltale.events().stream()
                .filter(each -> each.name().equals("events.described"))
                .findFirst()
                .orElseThrow();
        assertThat(info.description()).isEqualTo("Text");
        assertThat(info.measurements()).containsExactly(entry("bytes", "Size"));
        assertThat(info.metadata()).containsExactly(entry("key", "Which"));
        assertThat(info.source()).isEqualTo(EventsTest.class.getName());
        assertThat(Telltale.spannablePrefixes())
                .contains("registry.pair", "registry.span")
                .doesNotContain("registry.half");
        assertThat(Telltale.event("events.hit")).isSameAs(HIT);
    }

    @Test
    void aBadNameIsRefusedWithItsCause() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Telltale.event("shop.*"))
                .withMessageContaining("patterns only");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Telltale.span("a b"))
                .withMessageContaining("space");
    }

    @Test
    void anEventPrintsWithSecretsMaskedAndOnOneLine() {
        HIT.measure("tokens", 3)
                .with("password", "hunter2")
                .with("note", "a\nb\u009b")
                .emit();

        assertThat(captured.events.get(0))
                .hasToString("events.hit {\"tokens\":3} {\"password\":\"<masked>\",\"note\":\"a\\nb\\u009b\"}");
    }
}
