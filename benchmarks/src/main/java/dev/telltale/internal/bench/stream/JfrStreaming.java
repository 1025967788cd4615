package dev.telltale.internal.bench.stream;

import dev.telltale.internal.bench.probe.QueryEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingStream;
import org.HdrHistogram.Histogram;

/** The peer: JFR's streaming, inside one process. */
final class JfrStreaming {
    private static final int FLOOD = 30_000_000;
    private static final long QUIET_NANOS = 3_000_000_000L;

    private JfrStreaming() {}

    /** Of the events that reached the consumer, from the first commit until it had the last. JFR may lose some. */
    static double eventsPerSecond() throws InterruptedException {
        return stream(FLOOD, Integer.MAX_VALUE, event -> {});
    }

    static long delayP99Nanos(int perSecond, int seconds) throws InterruptedException {
        Histogram delays = new Histogram(2);
        stream(
                perSecond * seconds,
                perSecond,
                event -> delays.recordValue(Math.max(
                        0, Duration.between(event.getEndTime(), Instant.now()).toNanos())));
        return delays.getValueAtPercentile(99);
    }

    private static double stream(int events, int perSecond, Consumer<RecordedEvent> consumer)
            throws InterruptedException {
        AtomicLong seen = new AtomicLong();
        try (RecordingStream stream = new RecordingStream()) {
            stream.enable(QueryEvent.class);
            stream.setOrdered(false);
            stream.onEvent(QueryEvent.NAME, event -> {
                consumer.accept(event);
                seen.lazySet(seen.get() + 1);
            });
            stream.startAsync();
            long began = System.nanoTime();
            for (int i = 0; i < events; i++) {
                QueryEvent event = new QueryEvent();
                event.table = "orders";
                event.rows = i;
                event.commit();
                if (i % 100 == 0 && perSecond < Integer.MAX_VALUE) {
                    LockSupport.parkNanos(began + i * 1_000_000_000L / perSecond - System.nanoTime());
                }
            }
            long counted = 0;
            long countedAt = System.nanoTime();
            while (counted < events && System.nanoTime() - countedAt < QUIET_NANOS) {
                Thread.sleep(5);
                if (seen.get() > counted) {
                    counted = seen.get();
                    countedAt = System.nanoTime();
                }
            }
            return counted * 1e9 / (countedAt - began);
        }
    }
}
