package dev.telltale.internal.client.compare;

import static dev.telltale.internal.client.recording.Script.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.recording.Script;
import dev.telltale.internal.protocol.ProtocolException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunComparisonTest {
    private static RunSummary run(int requests, long queryNanos, String extra) throws ProtocolException {
        Script script = new Script("shop");
        for (int i = 0; i < requests; i++) {
            long request = script.span("request", 0, i * 50L * MS, queryNanos + 3 * MS);
            script.span("query", request, i * 50L * MS, queryNanos);
            script.span(extra, request, i * 50L * MS + queryNanos, MS);
        }
        return RunSummary.of(script.live());
    }

    @Test
    void theSpanThatAddedTheMostTimeComesFirstAndLengthOfRunDoesNotMatter() throws Exception {
        List<SpanChange> changes = new RunComparison(run(10, 2 * MS, "old"), run(30, 5 * MS, "new")).changes();

        assertThat(changes).extracting(SpanChange::name).containsExactly("query", "new", "request", "old");
        assertThat(changes.get(0).after()).isEqualTo(new SpanFigures(30, 0, 5 * MS, 5 * MS, 5 * MS));
        assertThat(changes.get(0).growth(SpanFigures::p50Nanos)).hasValue(1.5);
        assertThat(changes.get(2).growth(SpanFigures::selfNanos)).hasValue(0);
        assertThat(changes.get(1).before()).isEqualTo(SpanFigures.NONE);
        assertThat(changes.get(1).regressions(0)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "100, 10, 1200000, 1200000, ''",
        "100, 10, 1200001, 1200001, p50 p99",
        "99, 10, 1000000, 9000000, ''",
        "100, 13, 1000000, 1000000, errors",
        "1000, 100, 1000000, 1000000, ''",
        "100, 0, 100, 100, ''"
    })
    void onlyGrowthOverTheLimitIsARegression(long count, long errors, long p50, long p99, String expected) {
        SpanChange change =
                new SpanChange("a", new SpanFigures(100, 10, MS, MS, MS), new SpanFigures(count, errors, p50, p99, MS));

        assertThat(String.join(" ", change.regressions(0.2))).isEqualTo(expected);
    }

    @Test
    void aFewMicrosecondsAreNoRegression() {
        assertThat(new SpanChange(
                                "a",
                                new SpanFigures(500, 0, 900, 900, 900),
                                new SpanFigures(500, 0, 9_000, 9_000, 9_000))
                        .regressions(0.2))
                .isEmpty();
    }
}
