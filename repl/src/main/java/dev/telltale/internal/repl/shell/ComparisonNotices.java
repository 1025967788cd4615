package dev.telltale.internal.repl.shell;

import dev.telltale.internal.client.compare.FindingChange;
import dev.telltale.internal.client.compare.RouteChange;
import dev.telltale.internal.client.compare.RunChanges;
import dev.telltale.internal.client.compare.RunComparison;
import dev.telltale.internal.client.settings.MutedFindings;
import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.recordings.RunChangesView;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextLayout;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** After a restart, tells the user what has changed, once there is enough to judge. Each change is told once. */
final class ComparisonNotices {
    /** Requests come in bursts. Waiting a little gives one notice, with steadier figures. */
    private static final long SETTLE_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final CommandContext context;
    private final Set<String> told = new HashSet<>();
    private boolean toldAnything;
    private long pendingSinceNanos;
    private boolean pending;

    /** One for each run. */
    ComparisonNotices(CommandContext context) {
        this.context = context;
    }

    void update(RunComparison comparison) {
        RunChanges changes = RunChanges.of(comparison, MutedFindings.ofUser().read()::hides);
        List<RouteChange> routes = changes.notableRoutes().stream()
                .filter(route -> !told.contains(key(route)) && (route.isChanged() || !toldAnything))
                .toList();
        List<FindingChange> findings = changes.findings().stream()
                .filter(change -> change.isChanged() && !told.contains(key(change)))
                .toList();
        if (!changes.hasEnough() || (toldAnything && routes.isEmpty() && findings.isEmpty())) {
            pending = false;
        } else if (!pending) {
            pending = true;
            pendingSinceNanos = System.nanoTime();
        } else if (System.nanoTime() - pendingSinceNanos >= SETTLE_NANOS) {
            print(routes, findings, changes);
            routes.forEach(route -> told.add(key(route)));
            findings.forEach(change -> told.add(key(change)));
            toldAnything = true;
            pending = false;
        }
    }

    private void print(List<RouteChange> routes, List<FindingChange> findings, RunChanges all) {
        TextLayout layout = context.screen().layout();
        List<Line> lines = new ArrayList<>(List.of(Line.of("Since the restart:", Style.STRONG)));
        lines.addAll(RunChangesView.lines(routes, findings, layout));
        if (!toldAnything) {
            lines.addAll(Line.marked("  " + (all.rest() + " `diff` shows it all.").strip(), Style.DIM, layout)
                    .wrap(layout.width(), 2));
        }
        context.screen().note(lines.stream().map(line -> line.encodable(layout)).toList());
    }

    private static String key(RouteChange route) {
        RouteChange.Timing timing = route.timing();
        boolean timed = timing == RouteChange.Timing.FASTER || timing == RouteChange.Timing.SLOWER;
        return route.workload() + " " + (timed ? timing : "") + route.isChanged() + route.queriesChanged()
                + route.errorsChanged();
    }

    private static String key(FindingChange change) {
        return change.state() + " " + change.finding().key();
    }
}
