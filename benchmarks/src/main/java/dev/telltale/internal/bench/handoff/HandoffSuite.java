package dev.telltale.internal.bench.handoff;

import com.example.handoff.TaskProgram;
import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What it costs to hand a task to an executor: with no agent, with Telltale's, and with OpenTelemetry's. */
public final class HandoffSuite {
    private static final String PEER = "opentelemetry-javaagent";
    private static final String PEER_VERSION = "2.34.0";

    private static final int RUNS = 3;
    private static final int BATCHES = 12_000;
    private static final int TASKS = 10_000_000;

    private record Figures(double outsideNanos, double insideNanos, double grownMegabytes) {}

    private HandoffSuite() {}

    /** With the argument {@code short} it only shows that the suite works. */
    public static void main(String[] arguments) throws IOException, InterruptedException, URISyntaxException {
        int divisor = List.of(arguments).contains("short") ? 20 : 1;
        Path scratch = ProjectDirectory.scratch();
        String program = TaskProgram.class.getName();
        List<List<String>> setups = List.of(
                List.of(),
                List.of(
                        "-javaagent:" + ProjectDirectory.jar("probe/agent") + "=trace=" + program + "%23inSpan",
                        "-Dtelltale.record=" + scratch.resolve("handoff-%p.telltale")),
                List.of(
                        "-javaagent:" + fetchPeer(scratch),
                        "-Dotel.instrumentation.methods.include=" + program + "[inSpan]",
                        "-Dotel.traces.exporter=none",
                        "-Dotel.metrics.exporter=none",
                        "-Dotel.logs.exporter=none"));
        List<List<Figures>> results = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int run = 0; run < (divisor == 1 ? RUNS : 1); run++) {
            for (int i = 0; i < setups.size(); i++) {
                results.get(i).add(run(setups.get(i), scratch, BATCHES / divisor, run == 0 ? TASKS / divisor : 0));
            }
        }
        report(results.get(0), results.get(1), results.get(2), TASKS / divisor);
    }

    private static void report(List<Figures> plain, List<Figures> ours, List<Figures> peer, int tasks) {
        double outside = median(plain, Figures::outsideNanos);
        double inside = median(plain, Figures::insideNanos);
        BenchmarkReport.figure("a task, with no agent", outside, "ns");
        BenchmarkReport.atMost("more outside a span", median(ours, Figures::outsideNanos) - outside, "ns", 10);
        BenchmarkReport.figure("  with OpenTelemetry's agent", median(peer, Figures::outsideNanos) - outside, "ns");
        BenchmarkReport.atMost("more inside a span", median(ours, Figures::insideNanos) - inside, "ns", 200);
        BenchmarkReport.figure("  with OpenTelemetry's agent", median(peer, Figures::insideNanos) - inside, "ns");
        BenchmarkReport.atMost(
                "heap growth over " + tasks + " tasks", ours.get(0).grownMegabytes(), "MB", 1);
        BenchmarkReport.figure("  with no agent", plain.get(0).grownMegabytes(), "MB");
        BenchmarkReport.figure("  with OpenTelemetry's agent", peer.get(0).grownMegabytes(), "MB");
    }

    private static Figures run(List<String> options, Path sockets, int batches, int tasks)
            throws IOException, InterruptedException, URISyntaxException {
        // Only the program's own classes, so that the agent finds no library of Telltale's in it.
        Path classes = Path.of(TaskProgram.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        List<String> command = new ArrayList<>(
                List.of(Jdk.current().java().toString(), "-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch"));
        command.addAll(options);
        command.addAll(List.of("-cp", classes.toString(), TaskProgram.class.getName(), "" + batches, "" + tasks));
        try (Child child = Child.start(new ProcessBuilder(command), sockets)) {
            return new Figures(figure(child, "outside "), figure(child, "inside "), figure(child, "grown "));
        }
    }

    private static double figure(Child child, String label) throws InterruptedException {
        String line = child.awaitLine(label);
        return Double.parseDouble(line.substring(line.indexOf(label) + label.length()));
    }

    /** It is no dependency of the module, so that an ordinary build does not download it. */
    private static Path fetchPeer(Path directory) throws IOException, InterruptedException {
        String given = System.getenv("OTEL_AGENT_JAR");
        if (given != null) {
            return Path.of(given);
        }
        ProcessBuilder maven = new ProcessBuilder(
                "mvn",
                "-q",
                "-N",
                "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy",
                "-Dartifact=io.opentelemetry.javaagent:" + PEER + ":" + PEER_VERSION,
                "-DoutputDirectory=" + directory);
        if (maven.directory(ProjectDirectory.root().toFile())
                        .inheritIO()
                        .start()
                        .waitFor()
                != 0) {
            throw new IOException("Maven could not fetch OpenTelemetry's agent. Set OTEL_AGENT_JAR to its jar.");
        }
        return directory.resolve(PEER + "-" + PEER_VERSION + ".jar");
    }

    private static double median(List<Figures> runs, ToDoubleFunction<Figures> figure) {
        return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
    }
}
