package dev.telltale.internal.bench.sampling;

import com.example.route.BusyProgram;
import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Measures the cost of sampling on each installed JDK, and compares its profile with those of two other profilers. */
public final class SamplingSuite {
    private static final int TURNS = Integer.getInteger("turns", 4);

    /** As long as the sampler's faster start lasts. */
    private static final int SECONDS = 6;

    private SamplingSuite() {}

    public static void main(String[] arguments) throws Exception {
        List<Jdk> jdks = Jdk.all();
        Jdk newest = jdks.get(jdks.size() - 1);
        cost(jdks.get(0), "2 busy threads", 2, false);
        cost(jdks.get(0), "200 busy threads", 200, false);
        if (newest.version() >= 21) {
            cost(newest, "10,000 virtual threads", 10_000, true);
        }
        for (Jdk jdk : jdks) {
            ProfilerComparison.run(jdk);
        }
    }

    /** One console watches all the time, so that only sampling is turned on and off. */
    private static void cost(Jdk jdk, String label, int threads, boolean virtual) throws Exception {
        Path sockets = ProjectDirectory.scratch();
        try (Child program =
                start(jdk, sockets, BusyProgram.class, Integer.toString(threads), Boolean.toString(virtual))) {
            program.awaitLine("ready");
            LiveTarget target = (LiveTarget) new ProgramDiscovery(sockets).resolve(Long.toString(program.pid()));
            Model sampled = new Model();
            double[] atStart = new double[TURNS];
            double[] later = new double[TURNS];
            try (Feed watching = target.open(new Model())) {
                rate(program);
                double before = rate(program);
                for (int turn = 0; turn < TURNS; turn++) {
                    try (Feed sampling = target.sample(sampled)) {
                        atStart[turn] = rate(program);
                        later[turn] = rate(program);
                    }
                    double after = rate(program);
                    atStart[turn] /= (before + after) / 2;
                    later[turn] /= (before + after) / 2;
                    before = after;
                }
            }
            String name = label + ", " + jdk;
            BenchmarkReport.atMost(name + ": throughput lost", lost(later), "%", 2);
            BenchmarkReport.atMost(name + ": the same in the first 6 s", lost(atStart), "%", 2);
            BenchmarkReport.figure(
                    "  single turns, least",
                    100 * (1 - Arrays.stream(later).max().orElseThrow()),
                    "%");
            BenchmarkReport.figure(
                    "  single turns, most",
                    100 * (1 - Arrays.stream(later).min().orElseThrow()),
                    "%");
            Profile profile = sampled.profile();
            double seconds = (double) profile.usage().sampledNanos() / 1e9;
            BenchmarkReport.figure(
                    "  the probe's own estimate", (double) profile.usage().costNanos() / 1e7 / seconds, "%");
            BenchmarkReport.figure("  rounds", (double) profile.usage().rounds() / seconds, "a second");
            BenchmarkReport.figure("  samples", (double) profile.sampleCount() / seconds, "a second");
            program.send("samplers");
            BenchmarkReport.atMost("  sampling threads once the console has gone", number(program), "", 0);
        }
    }

    static Child start(Jdk jdk, Path sockets, Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(jdk.java().toString(), "-XX:+UnlockDiagnosticVMOptions", "-XX:+DebugNonSafepoints"));
        command.addAll(Jmh.TOUCHED_HEAP);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        return Child.start(new ProcessBuilder(command), sockets);
    }

    private static double lost(double[] ratios) {
        double[] sorted = ratios.clone();
        Arrays.sort(sorted);
        return 100 * (1 - (sorted[(TURNS - 1) / 2] + sorted[TURNS / 2]) / 2);
    }

    private static double rate(Child program) throws IOException, InterruptedException {
        program.send(Integer.toString(SECONDS));
        return number(program);
    }

    private static double number(Child program) throws InterruptedException {
        return Double.parseDouble(program.awaitLine("=> ").substring("=> ".length()));
    }
}
