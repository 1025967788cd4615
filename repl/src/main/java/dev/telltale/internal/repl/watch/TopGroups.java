package dev.telltale.internal.repl.watch;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.GroupRow;
import dev.telltale.internal.client.model.GroupWindow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.RouteRow;
import dev.telltale.internal.client.profile.StatementStats;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.NamePattern;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.repl.command.Patterns;
import dev.telltale.internal.repl.command.Watch;
import dev.telltale.internal.repl.text.Suggestions;
import dev.telltale.internal.repl.view.TopGroupsView;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The figures of {@code top --by}, from the model where it has them, and else from a window of its own. */
final class TopGroups {
    private final String key;
    private final NamePattern pattern;
    private final boolean ownStats;
    private final GroupWindow window;

    /** @param ownStats whether the model's figures will not do, because of a filter or a time limit */
    TopGroups(String key, NamePattern pattern, Filter filter, boolean ownStats) {
        this.key = key;
        this.pattern = pattern;
        this.ownStats = ownStats || !GroupWindow.isKeptByModel(key);
        window = new GroupWindow(key, this::covers, filter);
    }

    /** Whether it can show what came before the command. */
    boolean usesHistory() {
        return !ownStats && isForAll();
    }

    void start(Watch watch) throws ClientException, InterruptedException {
        if (usesHistory()) {
            watch.start();
        } else {
            watch.start(window);
        }
    }

    TopGroupsView view(Model model, boolean totals) {
        if (!ownStats) {
            // The model's rows are complete also in a saved recording, of which the window sees only the traces that
            // were kept.
            Profile profile = model.profile();
            List<GroupRow> rows = (key.equals(GroupWindow.SQL)
                            ? GroupRow.statements(profile)
                            : GroupRow.routes(RouteRow.withoutRemains(RouteRow.all(profile), model.rows())))
                    .stream().filter(row -> covers(row.name())).toList();
            if (isForAll() || (!rows.isEmpty() && model.rows().stream().noneMatch(row -> isElsewhere(row, rows)))) {
                StreamTotals all = model.totals();
                return new TopGroupsView(key, rows, all.nowNanos() - all.sinceNanos(), model.ungroupedSpans(), totals);
            }
        }
        return new TopGroupsView(key, window.rows(), window.elapsedNanos(), window.unjudged(), totals);
    }

    /** Why there are no rows. */
    String explainEmpty(Model model) {
        if (key.equals(GroupWindow.ROUTE)) {
            return "No request or job has ended. `profile` shows the work outside spans.";
        } else if (key.equals(GroupWindow.SQL)) {
            return "No SQL statement came. In a running program, `instrument jdbc` shows them.";
        }
        List<String> keys = model.recentEvents().stream()
                .flatMap(event -> event.metadata().keySet().stream())
                .distinct()
                .toList();
        String guess = keys.contains(key)
                ? ""
                : Suggestions.didYouMean(
                        key,
                        Stream.concat(Stream.of(GroupWindow.ROUTE, GroupWindow.SQL), keys.stream())
                                .toList());
        return "No event with the field " + key + " came."
                + (guess.isEmpty() ? " `describe NAME` lists the fields." : guess);
    }

    /** The keys that would split one of these rows, because it has several routes or statements. */
    static List<String> helpfulKeys(List<StatsRow> rows, Model model) {
        Profile profile = model.profile();
        Set<String> names = rows.stream().map(StatsRow::name).collect(Collectors.toSet());
        List<String> keys = new ArrayList<>();
        if (repeats(profile.workloads().stream()
                .filter(stats -> stats.workload().kind() == Workload.Kind.ROUTE)
                .map(WorkloadStats::rootName)
                .filter(names::contains))) {
            keys.add(GroupWindow.ROUTE);
        }
        if (repeats(profile.statements().stream()
                .map(StatementStats::spanName)
                .filter(names::contains)
                .filter(OutgoingCalls::isReadyCall))) {
            keys.add(GroupWindow.SQL);
        }
        return keys;
    }

    private static boolean repeats(Stream<String> names) {
        List<String> all = names.toList();
        return Set.copyOf(all).size() < all.size();
    }

    /** Whether the pattern also asks for spans that these rows do not count, such as those inside a request. */
    private boolean isElsewhere(StatsRow row, List<GroupRow> rows) {
        return row.span()
                && row.count() > 0
                && covers(row.name())
                && rows.stream().noneMatch(group -> group.name().equals(row.name()));
    }

    private boolean isForAll() {
        return pattern.toString().equals("**");
    }

    private boolean covers(String name) {
        return isForAll() || Patterns.coversSpan(pattern, name);
    }
}
