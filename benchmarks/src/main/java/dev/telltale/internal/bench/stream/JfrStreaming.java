package dev.telltale.internal.bench.stream;

import dev.telltale.internal.bench.probe.QueryEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingStream;
import org.HdrHistogram.Histogram;

/** The peer: JFR's streaming, inside one process. */
final class JfrStreaming {
    private static final int FLOOD = 30_000_000;

    private JfrStreaming() {}

    /** From the first commit until the consumer has had the last event. */
    static double eventsPerSecond() throws InterruptedException {
        return FLOOD * 1e9 / stream(FLOOD, Integer.MAX_VALUE, event -> {});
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

    private static long stream(int events, int perSecond, Consumer<RecordedEvent> consumer)
            throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        long[] seen = {0};
        try (RecordingStream stream = new RecordingStream()) {
            stream.enable(QueryEvent.class);
            stream.setOrdered(false);
            stream.onEvent(QueryEvent.NAME, event -> {
                consumer.accept(event);
                if (++seen[0] == events) {
                    done.countDown();
                }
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
            if (!done.await(1, TimeUnit.MINUTES)) {
                throw new IllegalStateException("JFR lost events");
            }
            return System.nanoTime() - began;
        }
    }
}
