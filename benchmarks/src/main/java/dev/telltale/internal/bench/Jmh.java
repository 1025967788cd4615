package dev.telltale.internal.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The scores of one JMH class, run as all suites run theirs: 2 forks, each with 3 s of warm-up and 4 s measured. */
public final class Jmh {
    /** Otherwise code that allocates little never gets past fresh pages, and pays for the system's first touch of each. */
    public static final List<String> TOUCHED_HEAP =
            List.of("-Xms1536m", "-Xmx1536m", "-Xmn128m", "-XX:+AlwaysPreTouch");

    private final Map<String, RunResult> byMethod = new LinkedHashMap<>();

    private Jmh() {}

    public static Jmh run(Class<?> benchmarks) throws RunnerException {
        return run(benchmarks, options -> options);
    }

    public static Jmh run(Class<?> benchmarks, UnaryOperator<ChainedOptionsBuilder> adjust) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmarks.getName() + "."))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(2)
                .jvmArgsPrepend(TOUCHED_HEAP.toArray(String[]::new))
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(4)
                .measurementTime(TimeValue.seconds(1))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        Jmh scores = new Jmh();
        for (RunResult result : new Runner(adjust.apply(options).build()).run()) {
            String name = result.getParams().getBenchmark();
            scores.byMethod.put(name.substring(name.lastIndexOf('.') + 1), result);
        }
        return scores;
    }

    /** The median of the iterations, which a shared machine disturbs less than their mean. */
    public double nanos(String method) {
        return result(method).getPrimaryResult().getStatistics().getPercentile(50);
    }

    /** Bytes allocated for each operation, by all threads, to the nearest byte. */
    public double bytes(String method) {
        Result<?> allocated = result(method).getSecondaryResults().get("gc.alloc.rate.norm");
        return Math.rint(Objects.requireNonNull(allocated).getStatistics().getPercentile(50));
    }

    private RunResult result(String method) {
        return Objects.requireNonNull(byMethod.get(method), method);
    }
}
