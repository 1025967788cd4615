package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.ArrayList;
import java.util.List;

/**
 * A route, a job or a group of threads, as a row of a table.
 *
 * @param figures of its requests or runs; empty for threads
 */
public record RouteRow(StatsRow figures, double queriesPerRequest, TimeShares time, TimeBreakdown breakdown) {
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

    public Workload workload() {
        return breakdown.workload();
    }
}
