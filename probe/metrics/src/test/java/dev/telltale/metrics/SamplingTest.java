package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SamplingTest extends Fixture {
    @Test
    void throttlePassesTheFirstEventsOfEachPeriod() {
        AtomicLong clock = new AtomicLong();
        List<Long> passed = new ArrayList<>();
        Telltale.attach(
                "t",
                "t.x",
                Sampling.throttle(
                        2,
                        Duration.ofSeconds(10),
                        event -> passed.add(clock.get()),
                        () -> clock.get() * 1_000_000_000));
        for (int second : new int[] {3, 4, 5, 12, 13, 14, 15, 100, 100, 100}) {
            clock.set(second);
            emit("t.x", 1);
        }

        assertThat(passed).containsExactly(3L, 4L, 13L, 14L, 100L, 100L);
    }

    @Test
    void samplePassesItsShare() {
        long[] passed = new long[3];
        Telltale.attach("none", "t.x", Sampling.sample(0, event -> passed[0]++));
        Telltale.attach("tenth", "t.x", Sampling.sample(0.1, event -> passed[1]++));
        Telltale.attach("all", "t.x", Sampling.sample(1, event -> passed[2]++));
        IntStream.range(0, 100_000).forEach(n -> emit("t.x", n));

        assertThat(passed[0]).isZero();
        // Ten standard deviations either way.
        assertThat(passed[1]).isBetween(9_000L, 11_000L);
        assertThat(passed[2]).isEqualTo(100_000);
    }
}
