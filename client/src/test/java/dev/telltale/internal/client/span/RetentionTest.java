package dev.telltale.internal.client.span;

import static dev.telltale.internal.client.recording.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.recording.Script;
import org.junit.jupiter.api.Test;

class RetentionTest {
    @Test
    void evictedTracesGiveUpTheirPlacesAmongTheSlowest() throws Exception {
        Script script = new Script("shop");
        for (int i = 0; i < Retention.SLOWEST; i++) {
            script.span("checkout", 0, i * MS, 900 * MS);
        }
        // Notable traces of other names push those out.
        for (int i = 0; i < 1_000; i++) {
            script.span("job" + i, 0, 2_000 * MS + i * MS, MS);
        }
        // The first takes the place for its bar of the histogram, so only being among the slowest can keep the second.
        script.span("checkout", 0, 4_000 * MS, 20 * MS);
        long slowest = script.span("checkout", 0, 4_100 * MS, 21 * MS);
        for (int i = 0; i < Retention.NEWEST + 20; i++) {
            script.span("checkout", 0, 5_000 * MS + i * 2L * MS, MS);
        }

        Model model = Script.live(new Model(new MemoryBudget(1_000_000, 1_000)), script.until(8_000 * MS));

        assertThat(model.traces())
                .noneMatch(trace -> trace.root().durationNanos() == 900 * MS)
                .anyMatch(trace -> trace.root().id() == slowest);
    }
}
