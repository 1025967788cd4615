package dev.telltale.internal.bench.metrics;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.Jmh;
import org.openjdk.jmh.runner.RunnerException;

public final class MetricsSuite {
    private MetricsSuite() {}

    public static void main(String[] arguments) throws RunnerException {
        for (int threads : new int[] {1, 2}) {
            Jmh scores = Jmh.run(RecordBenchmark.class, options -> options.threads(threads));
            String on = ", " + threads + (threads == 1 ? " thread" : " threads");
            BenchmarkReport.figure("An event into a tagged distribution" + on, scores.nanos("telltale"), "ns");
            BenchmarkReport.figure("  allocated", scores.bytes("telltale"), "B");
            BenchmarkReport.figure("Micrometer timer with percentiles" + on, scores.nanos("micrometer"), "ns");
            BenchmarkReport.atMost(
                    "Telltale / Micrometer" + on, scores.nanos("telltale") / scores.nanos("micrometer"), "times", 0.5);
        }
        FlatMemory.measure();
    }
}
