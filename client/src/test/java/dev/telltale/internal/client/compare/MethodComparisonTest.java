package dev.telltale.internal.client.compare;

import static dev.telltale.internal.client.recording.Script.MS;
import static dev.telltale.internal.client.recording.Script.SECOND;
import static dev.telltale.internal.client.recording.Script.stack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.ProtocolException;
import dev.telltale.internal.protocol.sample.Activity;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MethodComparisonTest {
    /** Each request spends the given times in two methods, and 50 ms in a third. */
    private static RunSummary requests(int count, long taxNanos, long priceNanos) throws ProtocolException {
        Script script = new Script("shop");
        long each = taxNanos + priceNanos + 50 * MS;
        for (long start = 0; start < count * each; start += each) {
            long request = script.span("request", 0, start, each);
            script.sample(
                    request, start, taxNanos, Activity.SLEEP, stack("com.acme.Tax.rate:7", "java.lang.Thread.sleep:1"));
            script.sample(request, start + taxNanos, priceNanos, Activity.RUNNING, stack("com.acme.Prices.round:19"));
            script.sample(request, start + each - 50 * MS, 50 * MS, Activity.RUNNING, stack("com.acme.Page.render:3"));
        }
        script.sampledUntil(count * each);
        return RunSummary.of(script.live());
    }

    /** One thread with no spans, whose samples fall at random on twenty methods, or with this chance on another. */
    private static RunSummary loop(int seed, int seconds, double chanceOfHash) throws ProtocolException {
        Random random = new Random(seed);
        Script script = new Script("batch");
        for (long time = 0; time < seconds * SECOND; time += 10 * MS) {
            String method = random.nextDouble() < chanceOfHash ? "hash" : "step" + random.nextInt(20);
            script.sample(0, time, 10 * MS, Activity.RUNNING, stack("com.acme.Batch." + method + ":1"));
        }
        script.sampledUntil(seconds * SECOND);
        return RunSummary.of(script.live());
    }

    @Test
    void methodsAreComparedForOneRequestSoAnUnchangedOneIsNotListed() throws Exception {
        RunComparison comparison = new RunComparison(requests(30, 20 * MS, 60 * MS), requests(90, 200 * MS, 0));

        assertThat(comparison.methodChanges())
                .extracting(
                        change -> change.at().shortMethod(),
                        MethodChange::perCall,
                        MethodChange::before,
                        MethodChange::after)
                .containsExactly(
                        tuple(
                                "Tax.rate",
                                true,
                                new MethodChange.Estimate(20 * MS, 60),
                                new MethodChange.Estimate(200 * MS, 1_800)),
                        tuple(
                                "Prices.round",
                                true,
                                new MethodChange.Estimate(60 * MS, 180),
                                new MethodChange.Estimate(0, 0)));
    }

    @Test
    void aFewSamplesSupportNoDifference() throws Exception {
        assertThat(new RunComparison(requests(3, 10 * MS, 0), requests(3, 30 * MS, 0)).methodChanges())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void chanceAndLengthAloneMakeNoDifference(int seed) throws Exception {
        assertThat(new RunComparison(loop(seed, 4, 0), loop(seed + 100, 12, 0)).methodChanges())
                .isEmpty();
    }

    @Test
    void aThreadWithNoSpansIsComparedForOneSecond() throws Exception {
        MethodChange first = new RunComparison(loop(1, 4, 0), loop(2, 12, 0.3))
                .methodChanges()
                .get(0);

        assertThat(first.at().method()).isEqualTo("hash");
        assertThat(first.perCall()).isFalse();
        assertThat(first.after().nanos()).isBetween(260 * MS, 340 * MS);
    }

    @Test
    void aRunWithoutSamplesIsNotTakenForOneThatSpentNoTime() throws Exception {
        Script unsampled = new Script("shop");
        unsampled.span("request", 0, 0, MS);

        assertThat(new RunComparison(RunSummary.of(unsampled.live()), requests(30, 200 * MS, 0)).methodChanges())
                .isEmpty();
    }
}
