package dev.telltale.internal.bench.metrics;

import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.Report;
import org.openjdk.jmh.runner.RunnerException;

public final class Suite {
    private Suite() {}

    public static void main(String[] arguments) throws RunnerException {
        for (int threads : new int[] {1, 2}) {
            Jmh scores = Jmh.run(RecordBenchmark.class, options -> options.threads(threads));
            String on = ", " + threads + (threads == 1 ? " thread" : " threads");
            Report.figure("An event into a tagged distribution" + on, scores.nanos("telltale"), "ns");
            Report.figure("  allocated", scores.bytes("telltale"), "B");
            Report.figure("Micrometer timer with percentiles" + on, scores.nanos("micrometer"), "ns");
            Report.atMost(
                    "Telltale / Micrometer" + on, scores.nanos("telltale") / scores.nanos("micrometer"), "times", 0.5);
        }
        FlatMemory.measure();
    }
}
