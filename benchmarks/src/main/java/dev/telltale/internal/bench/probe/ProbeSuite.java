package dev.telltale.internal.bench.probe;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.ProjectDirectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the probe's JMH classes. */
public final class ProbeSuite {
    /** The machine's speed wanders, so the closest peer runs by turns with the span, one fork each. */
    private static final int ROUNDS = 5;

    private ProbeSuite() {}

    private record Round(Jmh one, Jmh two) {
        double span() {
            return one.nanos("telltale");
        }

        double jfr() {
            return one.nanos("jfr");
        }
    }

    public static void main(String[] arguments) throws RunnerException, IOException {
        Jmh calls = Jmh.run(Calls.class);
        BenchmarkReport.figure("Empty call", calls.nanos("empty"), "ns");
        for (String off : List.of("eventOff", "spanOff")) {
            BenchmarkReport.atMost(off + ", over the empty call", calls.nanos(off) - calls.nanos("empty"), "ns", 1);
            BenchmarkReport.atMost(off + ", allocated", calls.bytes(off), "B", 0);
        }
        BenchmarkReport.atMost("Event to one handler", calls.nanos("eventToHandler"), "ns", 25);
        BenchmarkReport.figure("Two clock reads", calls.nanos("twoClockReads"), "ns");

        Path directory = ProjectDirectory.scratch();
        String sockets = "-Dtelltale.dir=" + directory;
        Jmh far = Jmh.run(
                RecordedSpans.class, options -> options.jvmArgsAppend(sockets).exclude("[.](jfr|telltale)$"));
        for (String peer : List.of("openTelemetry", "micrometer")) {
            BenchmarkReport.figure("Span, " + peer, far.nanos(peer), "ns");
            BenchmarkReport.figure("Span, " + peer + ", allocated", far.bytes(peer), "B");
        }

        List<Round> rounds = new ArrayList<>();
        for (int i = 0; i < ROUNDS; i++) {
            Round round = new Round(
                    fork(sockets, 1, "openTelemetry|micrometer"), fork(sockets, 2, "openTelemetry|micrometer|jfr"));
            BenchmarkReport.figure("  span / JFR event in one round", round.span() / round.jfr(), "x");
            rounds.add(round);
        }
        BenchmarkReport.figure("Span, jfr", median(rounds, Round::jfr), "ns");
        BenchmarkReport.figure("Span, jfr, allocated", median(rounds, round -> round.one.bytes("jfr")), "B");
        BenchmarkReport.figure("Span, telltale", median(rounds, Round::span), "ns");
        BenchmarkReport.atMost(
                "Span, telltale, allocated", median(rounds, round -> round.one.bytes("telltale")), "B", 64);
        BenchmarkReport.atMost("Span / JFR event", median(rounds, round -> round.span() / round.jfr()), "x", 1.5);
        BenchmarkReport.atMost(
                "Span / OpenTelemetry span", median(rounds, Round::span) / far.nanos("openTelemetry"), "x", 0.5);
        BenchmarkReport.atMost(
                "Span, 2 threads / 1 thread",
                median(rounds, round -> round.two.nanos("telltale") / round.span()),
                "x",
                1.3);

        List<String[]> consoles = Files.readAllLines(directory.resolve(CountingConsoleProcess.TOTALS)).stream()
                .map(line -> line.split(" "))
                .toList();
        BenchmarkReport.count(
                "Events received by the consoles",
                consoles.stream().mapToLong(totals -> Long.parseLong(totals[0])).sum());
        BenchmarkReport.atMost(
                "Events dropped",
                consoles.stream()
                        .mapToDouble(totals -> Double.parseDouble(totals[1]))
                        .sum(),
                "",
                0);
    }

    private static Jmh fork(String sockets, int threads, String excluded) throws RunnerException {
        return Jmh.run(
                RecordedSpans.class,
                options ->
                        options.jvmArgsAppend(sockets).forks(1).threads(threads).exclude(excluded));
    }

    private static double median(List<Round> rounds, ToDoubleFunction<Round> figure) {
        return rounds.stream().mapToDouble(figure).sorted().toArray()[rounds.size() / 2];
    }
}
