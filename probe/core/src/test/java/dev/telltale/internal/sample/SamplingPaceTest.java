package dev.telltale.internal.sample;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SamplingPaceTest {
    private static final long MS = 1_000_000;

    private final SamplingPace pace = new SamplingPace(2);

    @Test
    void cheapRoundsComeOverAHundredTimesASecond() {
        run(20, MS / 50, MS / 20, 0);
        assertThat(pace.meanIntervalNanos()).isEqualTo(8 * MS);
    }

    @Test
    void pausesTakeOnePercentOfTheTime() {
        run(20, 2 * MS, 0, 1);
        assertThat(pace.meanIntervalNanos()).isEqualTo(200 * MS);
    }

    @Test
    void aProgramThatOnlyWaitsIsSampledMoreOften() {
        run(20, 2 * MS, 0, 0);
        assertThat(pace.meanIntervalNanos()).isEqualTo(80 * MS);
    }

    @Test
    void theSamplersOwnWorkCountsFullyOnlyWhenNoCoreIsFree() {
        run(20, 0, 2 * MS, 0);
        assertThat(pace.meanIntervalNanos()).isEqualTo(40 * MS);
        run(20, 0, 2 * MS, 2);
        assertThat(pace.meanIntervalNanos()).isEqualTo(100 * MS);
    }

    @Test
    void aRoundThatMetAGarbageCollectionDoesNotStopSampling() {
        run(20, MS / 50, 0, 0);
        run(1, 500 * MS, 0, 0);
        assertThat(pace.meanIntervalNanos()).isEqualTo(8 * MS);
    }

    @Test
    void slowFirstRoundsDoNotDelayTheFirstAnswer() {
        run(9, MS, 40 * MS, 1);
        assertThat(pace.meanIntervalNanos()).isEqualTo(80 * MS);
    }

    @Test
    void theFasterStartStaysUnderTwoPercent() {
        run(9, 3 * MS, 0, 1);
        assertThat(pace.meanIntervalNanos()).isEqualTo(200 * MS);
    }

    private void run(int rounds, long pauseNanos, long workNanos, int busyCores) {
        for (int i = 0; i < rounds; i++) {
            pace.record(500 * MS, pauseNanos, workNanos, busyCores * 500L * MS);
        }
    }
}
