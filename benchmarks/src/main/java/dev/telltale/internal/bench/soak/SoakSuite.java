package dev.telltale.internal.bench.soak;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.bench.stream.EmitterWithModel;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The program emits as fast as it can to the real REPL and the real dashboard, which needs a display. */
public final class SoakSuite {
    private static final int MINUTES = 10;
    /** Rate histories take two minutes to fill. */
    private static final int SETTLED_MINUTE = 3;

    private SoakSuite() {}

    public static void main(String[] arguments) throws Exception {
        try (EmitterWithModel rig = new EmitterWithModel("-Xmx256m");
                Child repl = console(rig, "repl");
                Child dashboard = console(rig, "ui")) {
            repl.send("top --for " + MINUTES + "m --json");
            Thread load = new Thread(() -> flood(rig));
            load.setDaemon(true);
            load.start();
            Map<String, Child> watched = new LinkedHashMap<>();
            watched.put("program", rig.emitter());
            watched.put("REPL", repl);
            watched.put("dashboard", dashboard);
            Map<String, List<Long>> heaps = new LinkedHashMap<>();
            long began = System.nanoTime();
            for (int minute = 1; minute <= MINUTES; minute++) {
                Thread.sleep(Math.max(0, minute * 60_000L - (System.nanoTime() - began) / 1_000_000));
                for (Map.Entry<String, Child> each : watched.entrySet()) {
                    long bytes = liveHeapBytes(each.getValue());
                    heaps.computeIfAbsent(each.getKey(), name -> new ArrayList<>())
                            .add(bytes);
                    BenchmarkReport.figure(
                            "Minute " + minute + ", live heap of the " + each.getKey() + " ("
                                    + resident(each.getValue()) + ")",
                            bytes / 1e6,
                            "MB");
                }
            }
            heaps.forEach((name, bytes) -> BenchmarkReport.figure(
                    "Growth of the " + name + " since minute " + SETTLED_MINUTE,
                    (bytes.get(MINUTES - 1) - bytes.get(SETTLED_MINUTE - 1)) / 1e6,
                    "MB"));
            System.out.println("The REPL's totals: " + repl.awaitLine("bench.name0\""));
        }
    }

    private static Child console(EmitterWithModel rig, String frontEnd) throws IOException {
        ProcessBuilder command = new ProcessBuilder(
                ProjectDirectory.launcher().toString(), "-t", rig.socket().toString(), frontEnd);
        return Child.start(command, rig.socket().resolveSibling("."));
    }

    private static void flood(EmitterWithModel rig) {
        try {
            while (true) {
                rig.ask("names", 5_000_000, Integer.MAX_VALUE, 20);
                rig.ask("trace", 5_000_000, Integer.MAX_VALUE, 50);
            }
        } catch (IOException | InterruptedException | AssertionError over) {
            // The soak has ended, and the program with it.
        }
    }

    /** A class histogram collects garbage first, and ends with the total of what is left. */
    private static long liveHeapBytes(Child child) throws IOException, InterruptedException {
        String jcmd = Jdk.current().java().resolveSibling("jcmd").toString();
        try (Child histogram =
                Child.start(new ProcessBuilder(jcmd, Long.toString(child.pid()), "GC.class_histogram"), Path.of("."))) {
            return Long.parseLong(histogram.awaitLine("Total ").strip().split(" +")[2]);
        }
    }

    private static String resident(Child child) throws IOException {
        Path status = Path.of("/proc", Long.toString(child.pid()), "status");
        return Files.exists(status)
                ? Files.readAllLines(status).stream()
                        .filter(line -> line.startsWith("VmRSS"))
                        .findFirst()
                        .orElse("")
                        .replaceAll("\\s+", " ")
                : "";
    }
}
