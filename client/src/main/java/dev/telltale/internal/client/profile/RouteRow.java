package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A route, a job or a group of threads, as a row of a table.
 *
 * @param figures of its requests or runs; empty for threads
 */
public record RouteRow(StatsRow figures, double queriesPerRequest, TimeShares time, TimeBreakdown breakdown) {
    private static final double MIN_ROOT_SHARE = 0.1;
    private static final double MIN_TIME_SHARE = 0.01;

    /** Those with the most work first. */
    public static List<RouteRow> all(Profile profile) {
        List<RouteRow> rows = new ArrayList<>();
        for (TimeBreakdown breakdown : TimeBreakdown.all(profile)) {
            WorkloadStats stats = breakdown.stats();
            // The samples of a route that has lost its row stay under its name, while its figures are in the overflow.
            if (stats != null
                    || breakdown.workload().kind() == Workload.Kind.THREAD
                    || profile.workloads().size() < BoundedGroups.MAX_GROUPS) {
                rows.add(new RouteRow(
                        stats == null ? StatsRow.empty(breakdown.workload().name()) : stats.figures(),
                        stats == null ? 0 : stats.queriesPerRequest(),
                        TimeShares.of(breakdown),
                        breakdown));
            }
        }
        return rows;
    }

    /**
     * Leaves out spans that are nearly always inside another, and have next to no time as roots. They are the remains of the
     * requests that were under way when watching began.
     *
     * @param byName the model's rows
     */
    public static List<RouteRow> withoutRemains(List<RouteRow> rows, List<StatsRow> byName) {
        Map<String, Long> counts =
                byName.stream().filter(StatsRow::span).collect(Collectors.toMap(StatsRow::name, StatsRow::count));
        long allNanos = rows.stream()
                .mapToLong(row -> Math.max(0, row.figures.totalNanos()))
                .sum();
        return rows.stream()
                .filter(row -> row.workload().kind() != Workload.Kind.SPAN
                        || row.figures.count()
                                >= counts.getOrDefault(row.workload().name(), 0L) * MIN_ROOT_SHARE
                        || row.figures.totalNanos() >= allNanos * MIN_TIME_SHARE)
                .toList();
    }

    public Workload workload() {
        return breakdown.workload();
    }
}
