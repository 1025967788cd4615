package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The sets of spans whose figures the rules about tails and failures judge. A request or a job that has a route is judged
 * among those of its route, and any other span among those of its name.
 */
final class SpanSeries {
    private final Model model;
    private final List<StatsRow> rows = new ArrayList<>();
    private final Set<String> routedNames = new HashSet<>();
    private final Set<String> routes = new HashSet<>();

    SpanSeries(Model model, List<StatsRow> byName, List<WorkloadStats> workloads) {
        this.model = model;
        Map<String, Long> routed = new HashMap<>();
        for (WorkloadStats stats : workloads) {
            if (stats.workload().kind() == Workload.Kind.ROUTE
                    || stats.workload().equals(Workload.OTHER)) {
                routed.merge(stats.rootName(), stats.count(), Long::sum);
            }
        }
        for (StatsRow row : byName) {
            // Where most spans of a name are in no route's row, as in a recording that 0.1.0 saved, those rows would
            // mislead.
            if (row.span() && routed.getOrDefault(row.name(), 0L) * 2 > row.count()) {
                routedNames.add(row.name());
            } else {
                rows.add(row);
            }
        }
        for (WorkloadStats stats : workloads) {
            if (routedNames.contains(stats.rootName()) && stats.workload().kind() != Workload.Kind.THREAD) {
                rows.add(stats.figures());
                if (stats.workload().kind() == Workload.Kind.ROUTE) {
                    routes.add(stats.workload().name());
                }
            }
        }
        rows.removeIf(row -> row.name().equals(Workload.OTHER.name()));
    }

    /** A row for each route, and for each other name. */
    List<StatsRow> rows() {
        return rows;
    }

    /** The name of the row that counts a span. */
    String nameOf(SpanNode span) {
        return routedNames.contains(span.name()) && (span.depth() == 0 || span.hasRemoteParent())
                ? Workload.of(span).name()
                : span.name();
    }

    boolean isRoute(String name) {
        return routes.contains(name);
    }

    Optional<RowHistory> detail(String name) {
        if (isRoute(name)) {
            return model.detail(new Workload(Workload.Kind.ROUTE, name));
        }
        return routedNames.contains(name)
                ? model.detail(new Workload(Workload.Kind.SPAN, name))
                : model.detail(name, true);
    }
}
