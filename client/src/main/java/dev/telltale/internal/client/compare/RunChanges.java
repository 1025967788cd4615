package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.findings.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * What the front ends show of a comparison.
 *
 * @param routes those that changed first, and those that cannot be compared last
 * @param findings without the muted ones
 */
public record RunChanges(List<RouteChange> routes, List<FindingChange> findings) {
    public static RunChanges of(RunComparison comparison, Predicate<Finding> muted) {
        return new RunChanges(
                comparison.routeChanges(),
                comparison.findingChanges().stream()
                        .filter(change -> !muted.test(change.finding()))
                        .toList());
    }

    /** Whether anything can be said yet. */
    public boolean hasEnough() {
        return routes.stream().anyMatch(RouteChange::hasEnough)
                || findings.stream().anyMatch(FindingChange::isChanged);
    }

    /** One sentence about the routes that have not changed, or are not known to. Empty if there are none. */
    public String rest() {
        long same = routes.stream()
                .filter(route -> !route.isChanged() && route.timing() == RouteChange.Timing.SAME)
                .count();
        long tooFew = routes.stream().filter(route -> !route.hasEnough()).count();
        List<String> parts = new ArrayList<>();
        if (same > 0) {
            parts.add(same + (same == 1 ? " route shows" : " routes show") + " no clear change");
        }
        if (tooFew > 0) {
            parts.add(tooFew + (tooFew == 1 ? " route has" : " routes have") + " too few requests to compare");
        }
        return parts.isEmpty() ? "" : String.join(", and ", parts) + ".";
    }

    /** The routes that {@link #rest} does not count: the changed ones, and those whose time cannot be compared. */
    public List<RouteChange> notableRoutes() {
        return routes.stream()
                .filter(route -> route.isChanged() || (route.hasEnough() && route.timing() != RouteChange.Timing.SAME))
                .toList();
    }
}
