package dev.telltale.internal.client.jfr;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.internal.client.jfr.Observation.Kind;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ObservationWindowTest {
    private static final long PERIOD = 20_000_000;

    @Test
    void threadsInNativeCodeTakeTurnsSoEachSampleStandsForATurn() {
        assertThat(nanosOfEachThread(Kind.NATIVE, 4, 1)).allMatch(nanos -> nanos == 100 * PERIOD);
    }

    @Test
    void aFewRunningThreadsAreSampledInEveryPeriod() {
        assertThat(nanosOfEachThread(Kind.EXECUTION, 3, 3)).allMatch(nanos -> nanos == 100 * PERIOD);
    }

    @Test
    void moreThanFiveRunningThreadsTakeTurns() {
        assertThat(nanosOfEachThread(Kind.EXECUTION, 10, 5)).allMatch(nanos -> nanos == 100 * PERIOD);
    }

    @Test
    void aSamplerThatMissedPeriodsIsReported() {
        JfrSettings settings = new JfrSettings("test");
        ObservationWindow window = new ObservationWindow(settings);
        for (int period = 0; period <= 1_000; period += 2) {
            window.add(new Observation(Kind.NATIVE, (long) period * PERIOD));
        }

        assertThat(window.takeOldest(true)).hasSize(501);
        assertThat(JfrCaveats.of(settings, new JfrStacks(settings))).contains("missed 49% of its periods");
    }

    /** Samples as the JDK does for 100 periods, in all of which each thread stays where it is. */
    private static Collection<Long> nanosOfEachThread(Kind kind, int threads, int inAPeriod) {
        ObservationWindow window = new ObservationWindow(new JfrSettings("test"));
        for (int i = 0; i < 100 * inAPeriod; i++) {
            Observation seen = new Observation(kind, i / inAPeriod * PERIOD + i);
            seen.threadId = 1L + i % threads;
            seen.osThreadId = seen.threadId;
            window.add(seen);
        }
        Map<Long, Long> nanos = new HashMap<>();
        window.takeOldest(true).forEach(seen -> nanos.merge(seen.threadId, seen.weightNanos, Long::sum));
        assertThat(nanos).hasSize(threads);
        return nanos.values();
    }
}
