package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.stats.StatsRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A statement, with who runs it.
 *
 * @param callers the one that spends the most time in it first
 */
public record StatementRow(StatementStats stats, List<Caller> callers) {
    /**
     * A workload that runs the statement.
     *
     * @param perRequest how often a request or a job runs it on average; 0 for threads
     * @param nanos the time in it, scaled up where only some traces were searched
     */
    public record Caller(Workload workload, double perRequest, long nanos, CallStats calls) {}

    /** Those with the most time first. */
    public static List<StatementRow> all(Profile profile) {
        Map<Long, List<Caller>> callers = new HashMap<>();
        for (WorkloadStats stats : profile.workloads()) {
            for (CallStats calls : stats.calls()) {
                if (calls.action() != null) {
                    double perRequest = stats.examined() == 0 ? 0 : (double) calls.count() / stats.examined();
                    callers.computeIfAbsent(StatementStats.keyOf(calls.shape()), key -> new ArrayList<>())
                            .add(new Caller(stats.workload(), perRequest, stats.scaled(calls.nanos()), calls));
                }
            }
        }
        callers.values()
                .forEach(each ->
                        each.sort(Comparator.comparingLong(Caller::nanos).reversed()));
        return profile.statements().stream()
                .sorted(Comparator.comparing(StatementStats::figures, StatsRow.HEAVIEST_FIRST))
                .map(stats -> new StatementRow(stats, callers.getOrDefault(stats.key(), List.of())))
                .toList();
    }

    public StatsRow figures() {
        return stats.figures();
    }

    /** The most times that the requests of one route run it, on average. */
    public double mostPerRequest() {
        return callers.stream().mapToDouble(Caller::perRequest).max().orElse(0);
    }
}
