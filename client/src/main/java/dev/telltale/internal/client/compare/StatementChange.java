package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.profile.StatementRow;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One SQL statement in two runs.
 *
 * @param callersRan whether the other run has served every route that runs it. Only then does its absence mean anything
 */
public record StatementChange(String sql, Figures before, Figures after, boolean callersRan) {
    /**
     * @param perRequest the most times that the requests of one route run it, on average
     */
    public record Figures(
            long count, long errors, long p50Nanos, long p99Nanos, double perRequest, Set<Workload> callers) {
        static final Figures NONE = new Figures(0, 0, -1, -1, 0, Set.of());

        static Figures of(StatementRow row) {
            StatsRow figures = row.figures();
            return new Figures(
                    figures.count(),
                    figures.errors(),
                    figures.p50Nanos(),
                    figures.p99Nanos(),
                    row.mostPerRequest(),
                    row.callers().stream().map(StatementRow.Caller::workload).collect(Collectors.toUnmodifiableSet()));
        }
    }

    /** {@code both}, {@code new}, {@code gone}, or {@code unknown} if its callers ran in only one of the runs. */
    public String state() {
        if (before.count() > 0 && after.count() > 0) {
            return "both";
        }
        return !callersRan ? "unknown" : before.count() == 0 ? "new" : "gone";
    }

    /** How much the time that a request spends in it has changed. */
    double weight() {
        return Math.abs(Math.max(0, after.p50Nanos()) * Math.max(1, after.perRequest())
                - Math.max(0, before.p50Nanos()) * Math.max(1, before.perRequest()));
    }
}
