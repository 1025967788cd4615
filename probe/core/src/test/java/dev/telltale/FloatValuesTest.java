package dev.telltale;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.value.Floats;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FloatValuesTest {
    @RegisterExtension
    final Captured captured = new Captured("floats.**");

    @Test
    void eventsKeepTheDecimalDigitsOfFloats() {
        EventType type = Telltale.event("floats.event");
        type.measure("a", 1.1f).with("b", 0.1f).measure("count", 3).emit();
        type.with("b", 0.1f).measure("a", 1.1f).measure("count", 3).emit();

        assertThat(captured.events).hasSize(2).allSatisfy(event -> {
            assertThat(event.measurements()).isEqualTo(Map.of("a", 1.1, "count", 3L));
            assertThat(event.metadata()).isEqualTo(Map.of("b", 0.1));
        });
    }

    @Test
    void spansKeepTheDecimalDigitsOfFloats() {
        Telltale.span("floats.span")
                .measure("a", 1.1f)
                .with("b", 0.1f)
                .run(span -> span.measure("c", 2.2f).with("d", 0.3f));

        Event stop = captured.first("floats.span.stop");
        assertThat(stop.measurements()).containsEntry("a", 1.1).containsEntry("c", 2.2);
        assertThat(stop.metadata()).isEqualTo(Map.of("b", 0.1, "d", 0.3));
    }

    @Test
    void everyFloatConvertsBackToItself() {
        Random random = new Random(7);
        for (int i = 0; i < 10_000; i++) {
            float value = Float.intBitsToFloat(random.nextInt());
            assertThat(Float.compare((float) Floats.toDouble(value), value)).isZero();
        }
    }
}
