package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.ModelPersistence;
import dev.telltale.internal.client.profile.CallStats;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.profile.WorkloadTable;
import dev.telltale.internal.client.stats.RowContents;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.sample.Activity;
import dev.telltale.internal.protocol.sample.StackSample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One route, job or test in one run.
 *
 * @param lowNanos with {@code highNanos}, the range in which the true median lies, given how few requests there were
 * @param queries SQL statements for one request; -1 if queries had no spans
 * @param calls queries and remote calls for one request, by their shape
 * @param runningShare the part of its time that a warm-up could shorten, from 0 to 1
 * @param mostAtOnce the most requests of any route that were seen running together with one of its own
 * @param jvm tells whether two runs were in one JVM
 */
public record RouteFigures(
        long count,
        long errors,
        long p50Nanos,
        long p99Nanos,
        long lowNanos,
        long highNanos,
        double queries,
        Map<CallShape, CallsPerRequest> calls,
        double runningShare,
        int mostAtOnce,
        String jvm) {
    /** Of a route that did not run. */
    public static final RouteFigures NONE = new RouteFigures(0, 0, -1, -1, -1, -1, -1, Map.of(), 1, 0, "");

    /** With fewer requests, nothing is called a change. */
    public static final int MIN_REQUESTS = 5;

    private static final int MIN_SAMPLES = 10;

    /** How often a request makes one call, on average. */
    public record CallsPerRequest(String text, double times) {}

    static Map<Workload, RouteFigures> of(Model model, Profile profile) {
        Map<Workload, RowContents> contents = ModelPersistence.readWorkloads(model, WorkloadTable::contents);
        Map<Workload, Integer> overlaps = RequestOverlap.mostAtOnce(model.traces());
        Map<Workload, List<ProfileEntry>> samples =
                profile.entries().stream().collect(Collectors.groupingBy(ProfileEntry::workload));
        boolean seesQueries = model.name("jdbc.query" + Names.STOP).isPresent()
                || profile.workloads().stream().anyMatch(stats -> stats.queries() > 0);
        String jvm = model.sources().stream()
                .map(run -> run.pid() + "@" + run.hello().number("started"))
                .sorted()
                .collect(Collectors.joining(" "));
        Map<Workload, RouteFigures> routes = new HashMap<>();
        for (WorkloadStats stats : profile.workloads()) {
            Workload workload = stats.workload();
            RowContents durations = contents.get(workload);
            if (stats.count() > 0 && durations != null && !workload.equals(Workload.OTHER)) {
                // The ranks that hold the median with a confidence of about 95%.
                double spread = 1 / Math.sqrt((double) stats.count());
                routes.put(
                        workload,
                        new RouteFigures(
                                stats.count(),
                                stats.figures().errors(),
                                stats.medianNanos(),
                                stats.figures().p99Nanos(),
                                quantile(durations.durations(), Math.max(0.25, 0.5 - spread)),
                                quantile(durations.durations(), Math.min(0.75, 0.5 + spread)),
                                seesQueries && stats.examined() > 0 ? stats.queriesPerRequest() : -1,
                                callsOf(stats),
                                runningShare(samples.getOrDefault(workload, List.of())),
                                overlaps.getOrDefault(workload, 0),
                                jvm));
            }
        }
        return routes;
    }

    public boolean isEnough() {
        return count >= MIN_REQUESTS;
    }

    /** From 0 to 1. */
    public double errorShare() {
        return (double) errors / Math.max(1, count);
    }

    double callsInAll() {
        return calls.values().stream().mapToDouble(CallsPerRequest::times).sum();
    }

    private static Map<CallShape, CallsPerRequest> callsOf(WorkloadStats stats) {
        Map<CallShape, CallsPerRequest> calls = new HashMap<>();
        for (CallStats call : stats.calls()) {
            // Taking a connection and committing have no shape.
            if (call.action() != null || !call.shape().route().isEmpty()) {
                calls.merge(
                        call.shape(),
                        new CallsPerRequest(call.text(), (double) call.count() / Math.max(1, stats.examined())),
                        (one, other) -> new CallsPerRequest(one.text(), one.times() + other.times()));
            }
        }
        return Map.copyOf(calls);
    }

    /** Only a sleep, or a wait for a pool, is surely no part of a warm-up. A server at the other end may be cold too. */
    private static double runningShare(List<ProfileEntry> entries) {
        long count = 0;
        long all = 0;
        long waiting = 0;
        for (ProfileEntry entry : entries) {
            StackSample sample = entry.sample();
            count += sample.count();
            all += sample.weightNanos();
            waiting += sample.activity() == Activity.SLEEP || sample.activity() == Activity.POOL
                    ? sample.weightNanos()
                    : 0;
        }
        return count < MIN_SAMPLES ? 1 : 1 - (double) waiting / Math.max(1, all);
    }

    /** @param pairs a duration and how many had it, the shortest first */
    private static long quantile(List<Long> pairs, double share) {
        long total = 0;
        for (int i = 1; i < pairs.size(); i += 2) {
            total += pairs.get(i);
        }
        long seen = 0;
        for (int i = 1; i < pairs.size(); i += 2) {
            seen += pairs.get(i);
            if (seen >= total * share) {
                return pairs.get(i - 1);
            }
        }
        return 0;
    }
}
