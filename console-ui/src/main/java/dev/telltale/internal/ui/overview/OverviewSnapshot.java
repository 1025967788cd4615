package dev.telltale.internal.ui.overview;

import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.RouteRow;
import dev.telltale.internal.client.profile.StatementRow;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.ui.view.ModelReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One state of the first screen.
 *
 * @param selection what the details are about; null if there are no rows
 * @param hasRows whether there would be rows without the search
 * @param ungroupedSpans how many spans are missing from the figures
 */
public record OverviewSnapshot(
        List<RouteRow> routes,
        List<StatementRow> statements,
        ShortNames names,
        @Nullable Selection selection,
        @Nullable RowDetails details,
        boolean hasRows,
        long ungroupedSpans) {
    /** Threads are listed if their work comes to this share of the time watched. Without routes, all the application's are. */
    private static final double MIN_THREAD_SHARE = 0.05;

    /** A row of either table. */
    sealed interface Selection {}

    record OfWorkload(Workload workload) implements Selection {}

    record OfStatement(long key) implements Selection {}

    /** @param wanted if it is null or not listed, the first row is selected */
    static OverviewSnapshot read(ModelReader reader, Predicate<String> search, @Nullable Selection wanted) {
        Profile profile = reader.profile();
        List<RouteRow> listed = listed(profile, reader.rows());
        ShortNames names = ShortNames.among(
                listed.stream().map(row -> row.workload().name()).toList());
        List<RouteRow> routes = listed.stream()
                .filter(row -> search.test(row.workload().name()))
                .toList();
        List<StatementRow> statements = StatementRow.all(profile).stream()
                .filter(row -> search.test(row.stats().text())
                        || row.callers().stream()
                                .anyMatch(
                                        caller -> search.test(caller.workload().name())))
                .toList();

        Map<Selection, Supplier<RowDetails>> rows = new LinkedHashMap<>();
        routes.forEach(row -> rows.put(new OfWorkload(row.workload()), () -> RowDetails.of(row, names, reader)));
        statements.forEach(
                row -> rows.put(new OfStatement(row.stats().key()), () -> RowDetails.of(row, names, reader)));
        Selection selection = rows.containsKey(wanted)
                ? wanted
                : rows.keySet().stream().findFirst().orElse(null);
        Supplier<RowDetails> details = rows.get(selection);
        return new OverviewSnapshot(
                routes,
                statements,
                names,
                selection,
                details == null ? null : details.get(),
                !listed.isEmpty(),
                reader.ungroupedSpans());
    }

    /** Routes and jobs, and after them the threads that are worth a look. */
    private static List<RouteRow> listed(Profile profile, List<StatsRow> byName) {
        Map<Boolean, List<RouteRow>> rows = RouteRow.withoutRemains(RouteRow.all(profile), byName).stream()
                .collect(Collectors.partitioningBy(row -> row.workload().kind() == Workload.Kind.THREAD));
        List<RouteRow> listed = new ArrayList<>(rows.getOrDefault(false, List.of()));
        boolean onlyThreads = listed.isEmpty();
        double leastNanos = profile.usage().sampledNanos() * MIN_THREAD_SHARE;
        rows.getOrDefault(true, List.of()).stream()
                .filter(row -> row.breakdown().workNanos() >= leastNanos || (onlyThreads && runsApplication(row)))
                .limit(BoundedGroups.MAX_GROUPS)
                .forEach(listed::add);
        return listed;
    }

    private static boolean runsApplication(RouteRow row) {
        return row.breakdown().parts().stream()
                .anyMatch(part -> !part.site().toApplication().isEmpty());
    }
}
