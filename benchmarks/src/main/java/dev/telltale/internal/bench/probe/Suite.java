package dev.telltale.internal.bench.probe;

import dev.telltale.internal.bench.Checkout;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;

/** Runs the probe's JMH classes. */
public final class Suite {
    private Suite() {}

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
        Jmh one = Jmh.run(RecordedSpans.class, options -> options.jvmArgsAppend(sockets));
        for (String peer : List.of("jfr", "openTelemetry", "micrometer", "telltale")) {
            Report.figure("Span, " + peer, one.nanos(peer), "ns");
            Report.figure("Span, " + peer + ", allocated", one.bytes(peer), "B");
        }
        Jmh two = Jmh.run(
                RecordedSpans.class,
                options -> options.jvmArgsAppend(sockets).threads(2).exclude("openTelemetry|micrometer"));
        Report.atMost("Span / JFR event", one.nanos("telltale") / one.nanos("jfr"), "x", 1.5);
        Report.atMost("Span / OpenTelemetry span", one.nanos("telltale") / one.nanos("openTelemetry"), "x", 0.5);
        Report.atMost("Span, allocated", one.bytes("telltale"), "B", 64);
        Report.atMost("Span, 2 threads / 1 thread", two.nanos("telltale") / one.nanos("telltale"), "x", 1.3);
        Report.figure("JFR event, 2 threads / 1 thread", two.nanos("jfr") / one.nanos("jfr"), "x");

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
}
