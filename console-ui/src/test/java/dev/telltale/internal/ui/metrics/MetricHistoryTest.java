package dev.telltale.internal.ui.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.reply.MetricInfo;
import dev.telltale.internal.client.reply.SeriesInfo.Figure;
import dev.telltale.internal.protocol.Message;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MetricHistoryTest {
    private final MetricHistory history = MetricHistory.of(new Model());
    private final ProgramRun source = new ProgramRun(Message.of(null));

    @Test
    void aSteadyCounterHasASteadyRateHoweverItsStatesFallAmongTheSeconds() {
        for (long millis = 1_000; millis <= 200_000; millis += 50) {
            history.look(Map.of(source, counter(millis / 650 * 65)), millis * 1_000_000);
        }
        assertThat(rates()).hasSize(120).containsOnly(100);
    }

    @Test
    void aCounterThatStandsStillHasNoRateAndABurstAfterItIsNotSpreadOverTheQuiet() {
        for (long second = 1; second <= 5; second++) {
            history.look(Map.of(source, counter(second < 5 ? 7 : 57)), second * 1_000_000_000);
        }
        assertThat(rates()).endsWith(0, 0, 0, 50);
    }

    @Test
    void aPauseHoldsTheLinesAndLosesNothing() {
        for (long second = 1; second <= 4; second++) {
            history.look(Map.of(source, counter(second * second)), second * 1_000_000_000);
            if (second == 2) {
                history.setPaused(true);
            }
        }
        assertThat(rates()).hasSize(2).endsWith(3);
        assertThat(history.lastSecondNanos()).isEqualTo(2_000_000_000);
        history.setPaused(false);
        assertThat(rates()).endsWith(3, 5, 7);
    }

    private double[] rates() {
        MetricInfo metric = counter(0).get(0);
        return history.values(source, metric, metric.series().get(0), Figure.VALUE);
    }

    private static List<MetricInfo> counter(long count) {
        return List.of(MetricInfo.of(
                Message.of(Map.of("name", "hits", "type", "counter", "series", List.of(Map.of("value", count))))));
    }
}
