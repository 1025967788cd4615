package dev.telltale.internal.bench.agent;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.runner.RunnerException;

/** Attaches the real launcher to the Spring Boot shop, which is started afresh each time, and then times a traced call. */
public final class AgentSuite {
    private static final int RUNS = 3;
    /** Long enough for the compilers to finish and for idle threads to end. */
    private static final long SETTLE_MILLIS = 4_000;

    private record Cost(double seconds, double megabytes, double threads) {}

    private AgentSuite() {}

    public static void main(String[] arguments) throws IOException, InterruptedException, RunnerException {
        Path sockets = ProjectDirectory.scratch();
        attach(sockets);

        String agent = "-javaagent:" + ProjectDirectory.jar("probe/agent");
        Jmh calls = Jmh.run(
                TracedCallBenchmark.class, options -> options.jvmArgsAppend(agent, "-Dtelltale.dir=" + sockets));
        BenchmarkReport.figure("a small method, never traced", calls.nanos("original"), "ns");
        BenchmarkReport.atMost("traced, with a duration filter", calls.nanos("filtered"), "ns", 200);
        BenchmarkReport.figure("  allocated", calls.bytes("filtered"), "B");
        BenchmarkReport.atMost(
                "after untrace, over never traced", calls.nanos("untraced") / calls.nanos("original"), "times", 1.05);
    }

    private static void attach(Path sockets) throws IOException, InterruptedException {
        Path shop = ProjectDirectory.root().resolve("samples/shop/target/shop.jar");
        if (!Files.exists(shop)) {
            throw new IOException("Build the shop first: mvn -Dquick -Dmaven.test.skip -pl samples/shop -am package");
        }
        List<Cost> attached = new ArrayList<>();
        List<Cost> instrumented = new ArrayList<>();
        // One more, whose figures are dropped: the launcher writes its class archive on first use.
        for (int run = 0; run <= RUNS; run++) {
            ProcessBuilder java =
                    new ProcessBuilder(Jdk.current().java().toString(), "-jar", shop.toString(), "--server.port=0");
            try (Child program = Child.start(java, sockets)) {
                program.awaitLine("The shop is open");
                Thread.sleep(SETTLE_MILLIS);
                Cost before = new Cost(0, status(program, "VmRSS") / 1024, status(program, "Threads"));
                attached.add(cost(program, sockets, before, "methods", "ShopController"));
                instrumented.add(cost(program, sockets, before, "instrument", "--keep"));
            }
        }
        BenchmarkReport.atMost("attach to first answer, from the shell", median(attached, Cost::seconds), "s", 1.5);
        BenchmarkReport.atMost("  more resident memory in the program", median(attached, Cost::megabytes), "MB", 35);
        BenchmarkReport.atMost(
                "  more threads, the JVM's attach listener included", median(attached, Cost::threads), "threads", 3);
        BenchmarkReport.figure("then instrument, from the shell", median(instrumented, Cost::seconds), "s");
        BenchmarkReport.atMost(
                "  more resident memory than before the attach", median(instrumented, Cost::megabytes), "MB", 35);
        BenchmarkReport.atMost(
                "  more threads than before the attach", median(instrumented, Cost::threads), "threads", 3);
    }

    private static Cost cost(Child program, Path sockets, Cost before, String... command)
            throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of(ProjectDirectory.launcher().toString(), "-t", "" + program.pid()));
        words.addAll(List.of(command));
        long began = System.nanoTime();
        try (Child console = Child.start(new ProcessBuilder(words), sockets)) {
            if (console.awaitExit() != 0) {
                throw new IOException(console.output());
            }
        }
        double seconds = (System.nanoTime() - began) / 1e9;
        Thread.sleep(SETTLE_MILLIS);
        return new Cost(
                seconds,
                status(program, "VmRSS") / 1024 - before.megabytes(),
                status(program, "Threads") - before.threads());
    }

    private static double status(Child program, String key) throws IOException {
        return Files.readAllLines(Path.of("/proc/" + program.pid() + "/status")).stream()
                .filter(line -> line.startsWith(key + ":"))
                .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }

    private static double median(List<Cost> costs, ToDoubleFunction<Cost> figure) {
        return figure.applyAsDouble(costs.stream()
                .skip(1)
                .sorted(Comparator.comparingDouble(figure))
                .toList()
                .get(RUNS / 2));
    }
}
