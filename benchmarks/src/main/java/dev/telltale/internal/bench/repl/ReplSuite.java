package dev.telltale.internal.bench.repl;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;

/** Times the launcher on a pseudo-terminal, from its start until the user can read the answer, with the demo running. */
public final class ReplSuite {
    private static final int RUNS = Integer.getInteger("runs", 7);

    private ReplSuite() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path scratch = ProjectDirectory.scratch();
        ProcessBuilder shop = new ProcessBuilder(
                Jdk.current().java().toString(),
                "-jar",
                ProjectDirectory.jar("demo").toString(),
                "--stop-on-eof");
        try (Child demo = Child.start(shop, scratch)) {
            demo.awaitLine("The shop is open");
            BenchmarkReport.figure("one command, events: first run", millis(scratch, "events", "DESCRIPTION"), "ms");
            BenchmarkReport.figure("one command, events: median", median(scratch, "events", "DESCRIPTION"), "ms");
            BenchmarkReport.figure(
                    "REPL prompt: first run, with no class-data archive", millis(scratch, "", "shop-demo>"), "ms");
            BenchmarkReport.atMost("REPL prompt, connected: median", median(scratch, "", "shop-demo>"), "ms", 1_000);
        }
    }

    private static double median(Path scratch, String command, String awaited)
            throws IOException, InterruptedException {
        double[] times = new double[RUNS];
        for (int i = 0; i < RUNS; i++) {
            times[i] = millis(scratch, command, awaited);
        }
        Arrays.sort(times);
        return times[RUNS / 2];
    }

    private static double millis(Path scratch, String command, String awaited)
            throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                "script", "-qfec", "stty cols 100 rows 40; exec \"$LAUNCHER\" " + command, "/dev/null");
        builder.environment().put("LAUNCHER", ProjectDirectory.launcher().toString());
        builder.environment().put("TERM", "xterm-256color");
        builder.environment().put("NO_COLOR", "1");
        for (String variable : new String[] {"TELLTALE_DIR", "XDG_CACHE_HOME", "XDG_STATE_HOME"}) {
            builder.environment().put(variable, scratch.toString());
        }
        long began = System.nanoTime();
        Process process = builder.redirectErrorStream(true).start();
        try (Reader output = process.inputReader(StandardCharsets.UTF_8)) {
            StringBuilder seen = new StringBuilder();
            while (seen.indexOf(awaited, Math.max(0, seen.length() - awaited.length())) < 0) {
                int c = output.read();
                if (c < 0) {
                    throw new IOException("telltale " + command + " ended with: " + seen);
                }
                seen.append((char) c);
            }
            double millis = (System.nanoTime() - began) / 1e6;
            if (command.isEmpty()) {
                process.getOutputStream().write("exit\r".getBytes(StandardCharsets.UTF_8));
                process.getOutputStream().flush();
            }
            process.waitFor();
            return millis;
        }
    }
}
