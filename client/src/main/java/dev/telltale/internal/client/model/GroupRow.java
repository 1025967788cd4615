package dev.telltale.internal.client.model;

import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.RouteRow;
import dev.telltale.internal.client.profile.StatementRow;
import dev.telltale.internal.client.profile.TimeShares;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.ArrayList;
import java.util.List;

/**
 * One row of a table that is grouped by route, by statement or by the value of a field.
 *
 * @param name of the group's spans or events
 * @param figures their name is the group's: the route, the statement or the value
 * @param estimated whether a random part of the traces had to stand for all
 * @param queriesPerSpan the mean number of SQL statements in one of its spans
 * @param callers for a statement, who runs it
 */
public record GroupRow(
        String name,
        StatsRow figures,
        boolean estimated,
        double queriesPerSpan,
        TimeShares time,
        List<StatementRow.Caller> callers) {
    /** The routes and jobs among these rows. */
    public static List<GroupRow> routes(List<RouteRow> all) {
        List<GroupRow> rows = new ArrayList<>();
        for (RouteRow row : all) {
            WorkloadStats stats = row.breakdown().stats();
            if (stats != null && stats.count() > 0) {
                rows.add(new GroupRow(
                        stats.rootName(), row.figures(), false, row.queriesPerRequest(), row.time(), List.of()));
            }
        }
        return rows;
    }

    public static List<GroupRow> statements(Profile profile) {
        return StatementRow.all(profile).stream()
                .map(row -> new GroupRow(
                        row.stats().spanName(),
                        row.figures(),
                        row.stats().estimated(),
                        0,
                        TimeShares.NONE,
                        row.callers()))
                .toList();
    }

    public String group() {
        return figures.name();
    }
}
