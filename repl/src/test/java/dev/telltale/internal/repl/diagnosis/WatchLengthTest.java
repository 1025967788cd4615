package dev.telltale.internal.repl.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.findings.Diagnosis.Evidence;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WatchLengthTest {
    private static final long SECOND = 1_000_000_000;

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "enough samples and no traces, 0, 1, 0, ENOUGH, 4",
        "heavy traffic, 0, 1, 300, ENOUGH, 4",
        "light traffic, 0, 1, 20, ENOUGH, 7",
        "idle, 0, 3, 0, IDLE, 5",
        "a slow attach, 0, 5, 0, TOO_LITTLE, 4",
        "an attach that has missed the deadline, 0, 9, 0, TOO_LITTLE, 8",
        "a young REPL, 1, 0, 300, ENOUGH, 3",
        "an old REPL, 60, 0, 0, IDLE, 0"
    })
    void itWatchesUntilThereIsEnoughOrTimeIsUp(
            String situation, int seen, int setUp, long traces, Evidence evidence, int expectedSeconds) {
        WatchLength length = new WatchLength(seen * SECOND, setUp * SECOND, () -> traces, () -> evidence);

        int seconds = 0;
        while (length.needsMore(seconds * SECOND)) {
            seconds++;
        }
        assertThat(seconds).as(situation).isEqualTo(expectedSeconds);
    }
}
