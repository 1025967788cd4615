package dev.telltale.internal.bench.annotations;

import dev.telltale.Telltale;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

@State(Scope.Thread)
public class TracedBenchmark {
    /** Whether a handler takes the events that end a call. */
    @Param("false")
    public boolean handled;

    public String sku = "green-tea";
    /** Outside the cache of small integers, so that boxing would show as allocation. */
    public int count = 1_000;

    public long events;

    @Setup
    public void setUp() {
        Subjects.span(sku, count);
        if (!Telltale.spannablePrefixes().contains("bench.span")) {
            throw new IllegalStateException("Subjects is not woven. Use benchmarks/run annotations.");
        }
        if (handled) {
            Telltale.attach("bench", List.of("bench.*.stop", "bench.one_shot"), event -> events++);
        }
    }

    @Benchmark
    public int plain() {
        return Subjects.plain(sku, count);
    }

    @Benchmark
    public int purged() {
        return Subjects.purged(sku, count);
    }

    @Benchmark
    public int span() {
        return Subjects.span(sku, count);
    }

    @Benchmark
    public int oneShot() {
        return Subjects.oneShot(sku, count);
    }

    @Benchmark
    public int byHand() {
        return Subjects.byHand(sku, count);
    }

    @Benchmark
    public int memoized() {
        return Subjects.memoized(sku, count);
    }
}
