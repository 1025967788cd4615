package dev.telltale.internal.bench.sampling;

import com.example.route.MixedRoute;
import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Feed;
import dev.telltale.internal.client.feed.LiveTarget;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.protocol.sample.CodeLocation;
import dev.telltale.internal.protocol.sample.StackSample;
import dev.telltale.internal.testing.Child;
import dev.telltale.internal.testing.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordingFile;

/** Telltale, async-profiler in wall mode and JFR profile one run of {@link MixedRoute} at the same time. */
final class ProfilerComparison {
    private static final int SECONDS = 20;
    private static final String ROUTE = MixedRoute.class.getName();

    private ProfilerComparison() {}

    static void run(Jdk jdk) throws Exception {
        Path directory = ProjectDirectory.scratch();
        Model model = new Model();
        try (Child program = SamplingSuite.start(
                jdk, directory, MixedRoute.class, directory.toString(), Integer.toString(SECONDS))) {
            program.awaitLine("ready");
            LiveTarget target = (LiveTarget) new ProgramDiscovery(directory).resolve(Long.toString(program.pid()));
            try (Feed feed = target.sample(model)) {
                program.send("go");
                program.awaitLine("done");
            }
        }
        Profile profile = model.profile();
        Predicate<ProfileEntry> inRoute = entry -> entry.workload().kind() == Workload.Kind.ROUTE;
        compare(
                jdk + ", wall time against async-profiler",
                ours(profile.samples(inRoute, false)),
                asyncProfiler(directory.resolve("wall.txt")));
        compare(
                jdk + ", running time against JFR",
                ours(profile.samples(inRoute, true)),
                jfr(directory.resolve("cpu.jfr")));

        // The samples' own weights, before the breakdown fits them to the measured time.
        WorkloadStats route = profile.workloads().stream()
                .filter(stats -> stats.workload().kind() == Workload.Kind.ROUTE)
                .findFirst()
                .orElseThrow();
        long named = profile.samples(inRoute.and(entry -> !entry.inCall()), false).stream()
                .filter(sample -> !sample.stack().toApplication().isEmpty())
                .mapToLong(StackSample::weightNanos)
                .sum();
        BenchmarkReport.atLeast(
                jdk + ": the route's time in a call or a named frame and state",
                100.0 * (double) (named + route.scaled(route.callNanos())) / (double) route.totalNanos(),
                "%",
                95);
    }

    private static void compare(String label, Map<String, Double> ours, Map<String, Double> theirs) {
        double ourSum = ours.values().stream().mapToDouble(Double::doubleValue).sum();
        double theirSum =
                theirs.values().stream().mapToDouble(Double::doubleValue).sum();
        double largest = 0;
        for (String method : new TreeSet<>(
                Stream.concat(ours.keySet().stream(), theirs.keySet().stream()).toList())) {
            double our = 100 * ours.getOrDefault(method, 0.0) / ourSum;
            double their = 100 * theirs.getOrDefault(method, 0.0) / theirSum;
            largest = Math.max(largest, Math.abs(our - their));
            if (Math.max(our, their) >= 2) {
                BenchmarkReport.figure(
                        String.format(Locale.ROOT, "  %s: theirs %.1f%%, ours", method, their), our, "%");
            }
        }
        BenchmarkReport.atMost(label + ": largest difference", largest, "points", 10);
    }

    /** Each profile is added up by the innermost method of the route's class. */
    private static Map<String, Double> ours(List<StackSample> samples) {
        Map<String, Double> shares = new HashMap<>();
        for (StackSample sample : samples) {
            add(shares, sample.stack().frames().stream().map(CodeLocation::qualifiedMethod), (double)
                    sample.weightNanos());
        }
        return shares;
    }

    private static Map<String, Double> asyncProfiler(Path collapsed) throws IOException {
        Map<String, Double> shares = new HashMap<>();
        for (String line : Files.readAllLines(collapsed)) {
            int space = line.lastIndexOf(' ');
            List<String> frames =
                    Arrays.asList(line.substring(0, space).replace('/', '.').split(";"));
            Collections.reverse(frames);
            if (frames.contains(ROUTE + ".request")) {
                add(shares, frames.stream(), Double.parseDouble(line.substring(space + 1)));
            }
        }
        return shares;
    }

    private static Map<String, Double> jfr(Path file) throws IOException {
        Map<String, Double> shares = new HashMap<>();
        for (RecordedEvent event : RecordingFile.readAllEvents(file)) {
            if (event.getEventType().getName().equals("jdk.ExecutionSample") && event.getStackTrace() != null) {
                add(
                        shares,
                        event.getStackTrace().getFrames().stream()
                                .map(RecordedFrame::getMethod)
                                .map(method -> method.getType().getName() + "." + method.getName()),
                        1);
            }
        }
        return shares;
    }

    private static void add(Map<String, Double> shares, Stream<String> innermostFirst, double weight) {
        innermostFirst
                .filter(method -> method.startsWith(ROUTE + ".") && !method.contains("lambda$"))
                .findFirst()
                .ifPresent(method -> shares.merge(method.substring(ROUTE.length() + 1), weight, Double::sum));
    }
}
