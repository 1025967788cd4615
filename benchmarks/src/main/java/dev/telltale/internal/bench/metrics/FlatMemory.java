package dev.telltale.internal.bench.metrics;

import dev.telltale.EventType;
import dev.telltale.Telltale;
import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.metrics.Metric;
import dev.telltale.metrics.Metrics;
import dev.telltale.metrics.Prometheus;
import dev.telltale.metrics.Reading;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;

/** Live heap over 100 million events, with an endpoint that nobody scrapes and a tag whose values never repeat. */
final class FlatMemory {
    private static final EventType EVENT = Telltale.event("bench.request");
    private static final String[] ROUTES = {"/", "/cart", "/checkout", "/search"};
    private static final long STEP = 10_000_000;
    private static final int STEPS = 10;

    private FlatMemory() {}

    static void measure() {
        Metric.distribution("bench.request", "duration").tags("route").register();
        Metric.summary("bench.request", "duration")
                .named("bench.by_id")
                .tags("id")
                .register();
        Prometheus endpoint = Prometheus.serve(0);
        SplittableRandom random = new SplittableRandom(1);
        long first = 0;
        long most = 0;
        for (int step = 0; step < STEPS; step++) {
            for (long i = step * STEP; i < (step + 1) * STEP; i++) {
                EVENT.measure("duration", random.nextLong(1_000, 2_000L << random.nextInt(20)))
                        .with("route", ROUTES[(int) (i & 3)])
                        .with("id", i)
                        .emit();
            }
            long live = liveBytes();
            first = step == 0 ? live : first;
            most = Math.max(most, live);
        }
        endpoint.close();
        long recorded = Metrics.read().stream().mapToLong(Reading::count).sum();
        BenchmarkReport.atLeast(
                "Events that each of two metrics recorded", recorded / 2e6, "million", STEP * STEPS / 1e6);
        BenchmarkReport.figure("Live heap after the first 10 million", first / 1024.0, "KiB");
        BenchmarkReport.atMost("Most growth from then to 100 million", (most - first) / 1024.0, "KiB", 64);
    }

    private static long liveBytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .map(pool -> pool.getCollectionUsage())
                .mapToLong(usage -> usage == null ? 0 : usage.getUsed())
                .sum();
    }
}
