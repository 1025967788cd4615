package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.client.compare.FindingChange;
import dev.telltale.internal.client.compare.RouteChange;
import dev.telltale.internal.client.compare.RouteFigures;
import dev.telltale.internal.client.compare.RunChanges;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.names.ShortNames;
import dev.telltale.internal.repl.text.Line;
import dev.telltale.internal.repl.text.Style;
import dev.telltale.internal.repl.text.TextFormats;
import dev.telltale.internal.repl.text.TextLayout;
import dev.telltale.internal.repl.view.ResultView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What changed by route, and which findings have gone or are new. */
public final class RunChangesView {
    private static final int MAX_CALLS = 3;
    private static final int MAX_UNCHANGED = 15;

    private RunChangesView() {}

    /** The given lines and no others, for a notice. */
    public static List<Line> lines(List<RouteChange> routes, List<FindingChange> findings, TextLayout layout) {
        ShortNames names = ShortNames.among(
                routes.stream().map(route -> route.workload().name()).toList());
        List<Line> lines = new ArrayList<>();
        for (RouteChange route : routes) {
            Style style = route.isWorse() ? Style.ERROR : route.isChanged() ? Style.GOOD : Style.DIM;
            lines.addAll(Line.of("  ")
                    .add(names.of(route.workload().name()), Style.NAME)
                    .add(": ")
                    .add(route.text(), style)
                    .wrap(layout.width(), 4));
            route.callChanges().stream()
                    .limit(MAX_CALLS)
                    .forEach(call -> lines.add(
                            Line.of("    " + call.sentence(), Style.DIM).fit(layout.width(), layout)));
        }
        for (FindingChange change : findings) {
            Style style = switch (change.state()) {
                case GONE -> Style.GOOD;
                case NEW -> Style.ERROR;
                case REMAINS -> Style.WARNING;
                case UNKNOWN -> Style.DIM;
            };
            lines.addAll(Line.of("  ")
                    .add(change.state().label() + ": ", style)
                    .add(change.text())
                    .wrap(layout.width(), 4));
        }
        return lines;
    }

    /** Every route and finding, with one JSON object for each route. */
    static ResultView routes(RunChanges changes, boolean withFindings) {
        List<RouteChange> shown = changes.routes().stream()
                .limit(changes.notableRoutes().size() + (long) MAX_UNCHANGED)
                .toList();
        return ResultView.of(
                changes.routes().stream().map(RunChangesView::object).toList(), layout -> {
                    List<Line> lines = new ArrayList<>(List.of(Line.of("By route, at the median", Style.STRONG)));
                    lines.addAll(lines(shown, List.of(), layout));
                    if (shown.isEmpty()) {
                        lines.add(Line.of("  Neither run has a request, a job or a test.", Style.DIM));
                    } else if (shown.size() < changes.routes().size()) {
                        lines.add(Line.marked(
                                "  " + TextFormats.count(changes.routes().size() - shown.size(), "more route")
                                        + " with no change to show. `--json` has all.",
                                Style.DIM,
                                layout));
                    }
                    if (withFindings && !changes.findings().isEmpty()) {
                        lines.add(new Line());
                        lines.addAll(findings(changes).lines(layout));
                    }
                    return lines;
                });
    }

    static ResultView findings(RunChanges changes) {
        return ResultView.of(
                changes.findings().stream().map(RunChangesView::object).toList(), layout -> {
                    List<Line> lines = new ArrayList<>(List.of(Line.of("Findings", Style.STRONG)));
                    lines.addAll(lines(List.of(), changes.findings(), layout));
                    if (changes.findings().isEmpty()) {
                        lines.add(Line.of("  None has gone, and none is known to be new.", Style.DIM));
                    }
                    return lines;
                });
    }

    private static Map<String, @Nullable Object> object(RouteChange route) {
        return ResultView.object(
                "group", route.workload().name(),
                "before", object(route.before()),
                "after", object(route.after()),
                "timing", route.timing().id(),
                "changed", route.isChanged(),
                "message", route.text());
    }

    private static Map<String, @Nullable Object> object(RouteFigures figures) {
        return ResultView.object(
                "count", figures.count(),
                "p50", ChangeTable.orNull(figures.p50Nanos()),
                "p99", ChangeTable.orNull(figures.p99Nanos()),
                "errors", figures.errors(),
                "queries", figures.queries() < 0 ? null : figures.queries());
    }

    private static Map<String, @Nullable Object> object(FindingChange change) {
        Finding finding = change.finding();
        return ResultView.object(
                "state", change.state().id(),
                "rule", finding.rule().id(),
                "subject", finding.subject(),
                "route", finding.route(),
                "at", Objects.toString(finding.at(), ""),
                "message", change.text());
    }
}
