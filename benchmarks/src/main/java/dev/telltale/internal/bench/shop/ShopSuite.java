package dev.telltale.internal.bench.shop;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.bench.stream.EmitterWithModel;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Path;

/**
 * The demo flat out, with a console that comes and goes, so that drift in the machine falls on both alike. Beside the
 * shop's 200 threads the JIT compilers need about two minutes, which are reported apart.
 */
public final class ShopSuite {
    private static final int ROUNDS_A_MINUTE = 10;
    private static final int SECONDS = 2;

    private ShopSuite() {}

    public static void main(String[] arguments) throws Exception {
        Path sockets = ProjectDirectory.scratch();
        ProcessBuilder command = new ProcessBuilder(
                Jdk.current().java().toString(),
                "-jar",
                ProjectDirectory.jar("demo").toString(),
                "--flat-out",
                "--stop-on-eof");
        command.command().addAll(1, Jmh.TOUCHED_HEAP);
        try (Child shop = Child.start(command, sockets)) {
            shop.awaitLine("served");
            Target target = new ProgramDiscovery(sockets).resolve(Long.toString(shop.pid()));
            Model model = new Model();
            BenchmarkReport.figure(
                    "Watched / unwatched, first minute", percent(alternate(shop, target, model, 1)), "%");
            BenchmarkReport.figure(
                    "Watched / unwatched, second minute", percent(alternate(shop, target, model, 1)), "%");
            Turns warm = alternate(shop, target, model, 3);
            warm.unwatched.report("Unwatched, minutes 3 to 5");
            warm.watched.report("Watched, minutes 3 to 5");
            BenchmarkReport.atLeast("Watched / unwatched, minutes 3 to 5", percent(warm), "%", 95);
            BenchmarkReport.count("Events dropped", model.totals().dropped());
        }
    }

    private static Turns alternate(Child shop, Target target, Model model, int minutes) throws Exception {
        Turns turns = new Turns(new Sum(), new Sum());
        for (int round = 0; round < minutes * ROUNDS_A_MINUTE; round++) {
            turns.unwatched.measure(shop);
            try (Feed feed = target.open(model)) {
                turns.watched.measure(shop);
            }
        }
        return turns;
    }

    private static double percent(Turns turns) {
        return 100.0 * turns.watched.requests / turns.unwatched.requests;
    }

    private record Turns(Sum unwatched, Sum watched) {}

    private static final class Sum {
        private int seconds;
        private long requests;
        private long shopCpuNanos;
        private long consoleCpuNanos;

        /** The first second is passed over, as the console came or went during it. */
        void measure(Child shop) throws InterruptedException {
            shop.awaitLine("served");
            shopCpuNanos -= EmitterWithModel.cpuNanos(shop.process().toHandle());
            consoleCpuNanos -= EmitterWithModel.cpuNanos(ProcessHandle.current());
            for (int second = 0; second < SECONDS; second++) {
                seconds++;
                requests += Long.parseLong(shop.awaitLine("served").substring("served ".length()));
            }
            shopCpuNanos += EmitterWithModel.cpuNanos(shop.process().toHandle());
            consoleCpuNanos += EmitterWithModel.cpuNanos(ProcessHandle.current());
        }

        void report(String label) {

            BenchmarkReport.figure(label, (double) requests / seconds, "requests/s");
            BenchmarkReport.figure("  the shop's processor time for a request", shopCpuNanos / 1e3 / requests, "us");
            BenchmarkReport.figure("  the console's share of one processor", consoleCpuNanos / 1e7 / seconds, "%");
        }
    }
}
