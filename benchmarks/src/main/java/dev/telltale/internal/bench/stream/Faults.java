package dev.telltale.internal.bench.stream;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.Jmh;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.bench.probe.CountingConsoleProcess;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** What a span costs the program under each fault, beside its cost before. The tests check results and counts. */
final class Faults {
    private static final int EVENTS_A_SECOND = 100_000;
    private static final int SECONDS = 5;

    private final EmitterWithModel rig;
    private final long healthyCost;

    private Faults(EmitterWithModel rig) throws Exception {
        this.rig = rig;
        spans();
        healthyCost = spans().answer();
    }

    static void measure() throws Exception {
        try (EmitterWithModel rig = new EmitterWithModel(Jmh.TOUCHED_HEAP.toArray(String[]::new));
                Feed feed = rig.watch()) {
            Faults faults = new Faults(rig);
            faults.ofConsoles();
            faults.ofTheProgram();
        }
    }

    private void ofConsoles() throws Exception {
        try (Child console = Child.java(
                Jdk.current(),
                ProjectDirectory.scratch(),
                List.of(),
                CountingConsoleProcess.class,
                rig.socket().toString())) {
            console.awaitLine("watching");
            console.signal("STOP");
            report("beside a stopped console");
        }
        report("after that console is killed");
        List<Feed> others = new ArrayList<>();
        for (int i = 1; i < 20; i++) {
            others.add(new ProgramDiscovery().resolve(rig.socket().toString()).open(new Model()));
        }
        report("with 20 consoles");
        others.forEach(Feed::close);
    }

    private void ofTheProgram() throws Exception {
        Files.delete(rig.socket());
        report("after the socket file is deleted");
        rig.run("short-threads", 20_000, 0, 0);
        report("after 10,000 short-lived threads");
        rig.run("new-names", 1_000_000, 500_000, 0);
        report("after a million names");
        rig.run("unclosed", 1_000_000, 500_000, 0);
        report("inside a million unclosed spans");
    }

    private void report(String fault) throws Exception {
        EmitterWithModel.Outcome outcome = spans();
        BenchmarkReport.figure(
                "A span's cost " + fault + " (" + outcome.dropped() + " dropped)",
                (double) outcome.answer() / healthyCost,
                "x");
    }

    private EmitterWithModel.Outcome spans() throws Exception {
        return rig.run("span-cost", SECONDS * EVENTS_A_SECOND, EVENTS_A_SECOND, 0);
    }
}
