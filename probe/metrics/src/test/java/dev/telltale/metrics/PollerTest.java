package dev.telltale.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.telltale.Event;
import dev.telltale.HandlerInfo;
import dev.telltale.Telltale;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PollerTest extends Fixture {
    @Test
    void emitsTheJvmsFiguresAtOnce() {
        List<Event> events = capture("vm.*");
        closing(Poller.every(NEVER).jvm().start());
        await().until(() -> events.stream().anyMatch(event -> event.name().equals("vm.process")));

        assertThat(events).extracting(Event::name).containsOnly("vm.memory", "vm.threads", "vm.gc", "vm.process");
        assertThat(events.get(0).measurement("heap_used").longValue())
                .isBetween(1L << 20, Runtime.getRuntime().maxMemory());
        assertThat(Telltale.handlers("telltale.report"))
                .extracting(HandlerInfo::id)
                .containsExactly("poller");
    }

    @Test
    void aGaugeThatThrowsOrGivesNullIsSkippedAndOneThatIsOffIsNotRead() {
        List<Event> events = capture("g.queue");
        AtomicInteger round = new AtomicInteger();
        AtomicInteger offReads = new AtomicInteger();
        closing(Poller.every(SOON)
                .gauge("g.off", "size", offReads::incrementAndGet)
                .gauge("g.queue", "size", () -> switch (round.incrementAndGet()) {
                    case 1 -> throw new IllegalStateException("not ready");
                    case 2 -> null;
                    default -> round.get();
                })
                .start());
        await().until(() -> events.size() >= 2);

        assertThat(events).extracting(event -> event.measurement("size")).startsWith(3, 4);
        assertThat(offReads).hasValue(0);
    }
}
