package dev.telltale.internal.traced;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Telltale;
import dev.telltale.Traced.Keep;
import dev.telltale.internal.server.Probe;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    private final List<Runnable> timers = new ArrayList<>();
    private final List<Integer> emitted = new ArrayList<>();
    private final List<Number> heldBack = new ArrayList<>();

    @BeforeEach
    void attach() {
        Telltale.attach("throttle-test", "telltale.throttled", event -> heldBack.add(event.measurement("held_back")));
    }

    @AfterEach
    void detach() {
        Telltale.detach("throttle-test");
    }

    @Test
    void stoppingTheProbeEmitsWhatIsHeld() {
        Throttle.group("held-for-a-day", 86_400_000, Keep.LAST).hold(() -> emitted.add(7));
        assertThat(emitted).isEmpty();

        Probe.stop();

        assertThat(emitted).containsExactly(7);
    }

    @Test
    void firstIsEmittedAtOnceAndTheRestAreCountedWhenTheIntervalEnds() {
        Throttle throttle = throttle(Keep.FIRST);
        offer(throttle, 1, 4);
        assertThat(emitted).containsExactly(1);

        timers.remove(0).run();
        offer(throttle, 5, 5);
        timers.remove(0).run();

        assertThat(emitted).containsExactly(1, 5);
        assertThat(heldBack).containsExactly(3L);
        assertThat(timers).isEmpty();
    }

    @Test
    void lastIsEmittedWhenTheIntervalEnds() {
        offer(throttle(Keep.LAST), 1, 4);
        assertThat(emitted).isEmpty();

        timers.remove(0).run();

        assertThat(emitted).containsExactly(4);
        assertThat(heldBack).containsExactly(3L);
    }

    @Test
    void allAreEmittedInOrderUpToTheLimit() {
        offer(throttle(Keep.ALL), 1, Throttle.MAX_KEPT + 7);
        assertThat(emitted).isEmpty();

        timers.remove(0).run();

        assertThat(emitted).hasSize(Throttle.MAX_KEPT).isSorted().startsWith(1);
        assertThat(heldBack).containsExactly(7L);
    }

    private Throttle throttle(Keep keep) {
        return new Throttle("test", 1, keep, timers::add);
    }

    private void offer(Throttle throttle, int from, int to) {
        for (int i = from; i <= to; i++) {
            int number = i;
            if (throttle.keep() != Keep.FIRST) {
                throttle.hold(() -> emitted.add(number));
            } else if (throttle.tryStartInterval()) {
                emitted.add(number);
            }
        }
    }
}
