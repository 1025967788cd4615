package dev.telltale.internal.bench.metrics;

import dev.telltale.EventType;
import dev.telltale.Telltale;
import dev.telltale.metrics.Metric;
import dev.telltale.metrics.Metrics;
import dev.telltale.metrics.Reading;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * One duration with one tag of four values, all threads on the same series. Telltale's side is the whole path: the event,
 * its dispatch, the look-up of the tag and the record. Micrometer's has its timers in hand, which is its quickest use.
 */
@State(Scope.Benchmark)
public class RecordBenchmark {
    private static final EventType QUERY = Telltale.event("bench.query");
    private static final String[] TABLES = {"orders", "customers", "items", "payments"};
    private static final int VALUES = 4_096;

    private final MeterRegistry registry = new SimpleMeterRegistry();
    private final Timer[] timers = Arrays.stream(TABLES)
            .map(table -> Timer.builder("bench.query")
                    .tag("table", table)
                    .publishPercentiles(0.5, 0.9, 0.99)
                    .register(registry))
            .toArray(Timer[]::new);
    /** From 20 us to 160 ms, evenly on a logarithmic scale. */
    private final long[] nanos = new Random(1)
            .doubles(VALUES, 10, 19)
            .mapToLong(power -> (long) Math.exp(power))
            .toArray();

    @State(Scope.Thread)
    public static class Cursor {
        int next;
    }

    @Setup
    public void define() {
        Metric.distribution("bench.query", "duration").tags("table").register();
    }

    @TearDown
    public void checkThatOneSideRecorded() {
        if (Metrics.read().stream().mapToLong(Reading::count).sum() + timers[0].count() == 0) {
            throw new IllegalStateException("Nothing was recorded");
        }
        Metrics.remove("bench.query.duration");
    }

    @Benchmark
    public void telltale(Cursor cursor) {
        int i = cursor.next++;
        QUERY.measure("duration", nanos[i & (VALUES - 1)])
                .with("table", TABLES[i & 3])
                .emit();
    }

    @Benchmark
    public void micrometer(Cursor cursor) {
        int i = cursor.next++;
        timers[i & 3].record(nanos[i & (VALUES - 1)], TimeUnit.NANOSECONDS);
    }
}
