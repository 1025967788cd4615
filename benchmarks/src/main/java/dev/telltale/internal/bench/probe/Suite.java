package dev.telltale.internal.bench.probe;

import dev.telltale.internal.bench.Checkout;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the probe's JMH classes. */
public final class Suite {
    /** The machine's speed wanders, so the closest peer runs by turns with the span, one fork each. */
    private static final int ROUNDS = 5;

    private Suite() {}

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
        Report.figure("Empty call", calls.nanos("empty"), "ns");
        for (String off : List.of("eventOff", "spanOff")) {
            Report.atMost(off + ", over the empty call", calls.nanos(off) - calls.nanos("empty"), "ns", 1);
            Report.atMost(off + ", allocated", calls.bytes(off), "B", 0);
        }
        Report.atMost("Event to one handler", calls.nanos("eventToHandler"), "ns", 25);
        Report.figure("Two clock reads", calls.nanos("twoClockReads"), "ns");

        Path directory = Checkout.scratch();
        String sockets = "-Dtelltale.dir=" + directory;
        Jmh far = Jmh.run(
                RecordedSpans.class, options -> options.jvmArgsAppend(sockets).exclude("[.](jfr|telltale)$"));
        for (String peer : List.of("openTelemetry", "micrometer")) {
            Report.figure("Span, " + peer, far.nanos(peer), "ns");
            Report.figure("Span, " + peer + ", allocated", far.bytes(peer), "B");
        }

        List<Round> rounds = new ArrayList<>();
        for (int i = 0; i < ROUNDS; i++) {
            Round round = new Round(
                    fork(sockets, 1, "openTelemetry|micrometer"), fork(sockets, 2, "openTelemetry|micrometer|jfr"));
            Report.figure("  span / JFR event in one round", round.span() / round.jfr(), "x");
            rounds.add(round);
        }
        Report.figure("Span, jfr", median(rounds, Round::jfr), "ns");
        Report.figure("Span, jfr, allocated", median(rounds, round -> round.one.bytes("jfr")), "B");
        Report.figure("Span, telltale", median(rounds, Round::span), "ns");
        Report.atMost("Span, telltale, allocated", median(rounds, round -> round.one.bytes("telltale")), "B", 64);
        Report.atMost("Span / JFR event", median(rounds, round -> round.span() / round.jfr()), "x", 1.5);
        Report.atMost("Span / OpenTelemetry span", median(rounds, Round::span) / far.nanos("openTelemetry"), "x", 0.5);
        Report.atMost(
                "Span, 2 threads / 1 thread",
                median(rounds, round -> round.two.nanos("telltale") / round.span()),
                "x",
                1.3);

        List<String[]> consoles = Files.readAllLines(directory.resolve(Console.TOTALS)).stream()
                .map(line -> line.split(" "))
                .toList();
        Report.count(
                "Events received by the consoles",
                consoles.stream().mapToLong(totals -> Long.parseLong(totals[0])).sum());
        Report.atMost(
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
