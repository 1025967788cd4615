package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.findings.Doctor;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.StatementRow;
import dev.telltale.internal.client.profile.StatementStats;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.recording.CallPath;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** All that a comparison needs of one run. It does not change, and does not keep the model alive. */
public final class RunSummary {
    private static final int MAX_ROUTES = 1_000;

    private final Map<String, SpanFigures> spans;
    private final Map<Workload, MethodSamples> workloads;
    private final Map<Workload, RouteFigures> routes;
    private final Map<Long, Statement> statements;
    private final List<Finding> findings;
    private final Extent extent;

    record Statement(String sql, StatementChange.Figures figures) {}

    /** @param hasAllRoutes false for a recording that 0.1.0 saved, which has routes only for the traces that it kept */
    private record Extent(long sampledNanos, long watchedNanos, boolean ended, boolean hasAllRoutes) {}

    private RunSummary(
            Map<String, SpanFigures> spans,
            Map<Workload, MethodSamples> workloads,
            Map<Workload, RouteFigures> routes,
            Map<Long, Statement> statements,
            List<Finding> findings,
            Extent extent) {
        this.spans = Map.copyOf(spans);
        this.workloads = workloads;
        this.routes = Map.copyOf(routes);
        this.statements = Map.copyOf(statements);
        this.findings = List.copyOf(findings);
        this.extent = extent;
    }

    public static RunSummary of(Model model) {
        return of(model, new Doctor(model));
    }

    static RunSummary of(Model model, Doctor doctor) {
        // The figures are read first, so that no finding is missing for requests that they already count.
        Profile profile = model.profile();
        Map<Workload, RouteFigures> routes = RouteFigures.of(model, profile);
        Map<Long, Statement> statements = new HashMap<>();
        for (StatementRow row : StatementRow.all(profile)) {
            if (row.stats().key() != StatementStats.OTHER) {
                statements.put(row.stats().key(), new Statement(row.stats().text(), StatementChange.Figures.of(row)));
            }
        }
        StreamTotals totals = model.totals();
        return new RunSummary(
                spansOf(model),
                MethodSamples.of(profile),
                routes,
                statements,
                doctor.examine().stream().map(RunSummary::withoutTrace).toList(),
                new Extent(
                        profile.usage().sampledNanos(),
                        totals.nowNanos() - totals.sinceNanos(),
                        model.hasEnded(),
                        model.ungroupedSpans() == 0));
    }

    public Map<String, SpanFigures> spans() {
        return spans;
    }

    public boolean hasSamples() {
        return allSamples().samples() > 0;
    }

    /** False if the figures of routes lack spans that came as a count only, or that 0.1.0 did not save. */
    public boolean hasAllRoutes() {
        return extent.hasAllRoutes();
    }

    /**
     * This run as a baseline. A route that it has hardly served keeps its figures and findings from the older baseline, so
     * that a second restart loses nothing.
     */
    RunSummary over(RunSummary older) {
        Map<Workload, RouteFigures> merged = new HashMap<>(routes);
        Set<Workload> carried = new HashSet<>();
        older.routes.forEach((workload, figures) -> {
            if (!route(workload).isEnough()
                    && figures.count() > route(workload).count()
                    && merged.size() < MAX_ROUTES) {
                merged.put(workload, figures);
                carried.add(workload);
            }
        });
        if (!carried.isEmpty() && routes.values().stream().noneMatch(RouteFigures::isEnough)) {
            return older;
        }
        List<Finding> allFindings = new ArrayList<>(findings);
        allFindings.removeIf(finding -> carried.contains(finding.workload()));
        older.findings.stream()
                .filter(finding -> carried.contains(finding.workload()))
                .forEach(allFindings::add);
        Map<Long, Statement> allStatements = new HashMap<>(statements);
        older.statements.forEach((key, statement) -> {
            if (!Collections.disjoint(statement.figures().callers(), carried)) {
                allStatements.putIfAbsent(key, statement);
            }
        });
        return new RunSummary(spans, workloads, merged, allStatements, allFindings, extent);
    }

    Map<Workload, MethodSamples> workloads() {
        return workloads;
    }

    Map<Workload, RouteFigures> routes() {
        return routes;
    }

    RouteFigures route(Workload workload) {
        return routes.getOrDefault(workload, RouteFigures.NONE);
    }

    Map<Long, Statement> statements() {
        return statements;
    }

    List<Finding> findings() {
        return findings;
    }

    boolean serves() {
        return routes.keySet().stream().anyMatch(workload -> workload.kind() == Workload.Kind.ROUTE);
    }

    long requests() {
        return routes.values().stream().mapToLong(RouteFigures::count).sum();
    }

    MethodSamples.Sum allSamples() {
        return workloads.values().stream()
                .map(MethodSamples::all)
                .reduce(MethodSamples.Sum.NONE, MethodSamples.Sum::plus);
    }

    long sampledNanos() {
        return extent.sampledNanos();
    }

    long watchedNanos() {
        return extent.watchedNanos();
    }

    boolean hasEnded() {
        return extent.ended();
    }

    private static Map<String, SpanFigures> spansOf(Model model) {
        Map<String, Long> selfNanos = new HashMap<>();
        Map<String, Long> calls = new HashMap<>();
        for (CallPath path : CallPath.inOrder(model.merged())) {
            selfNanos.merge(path.node().name(), path.node().selfNanos(), Long::sum);
            calls.merge(path.node().name(), path.node().count(), Long::sum);
        }
        Map<String, SpanFigures> spans = new HashMap<>();
        for (StatsRow row : model.rows()) {
            if (row.span() && row.count() > 0) {
                long inTraces = calls.getOrDefault(row.name(), 0L);
                long self = inTraces == 0 ? -1 : selfNanos.getOrDefault(row.name(), 0L) / inTraces;
                spans.put(row.name(), new SpanFigures(row.count(), row.errors(), row.p50Nanos(), row.p99Nanos(), self));
            }
        }
        return spans;
    }

    /** A finding that is only about a trace, such as frequent errors, gets that trace's route. */
    private static Finding withoutTrace(Finding finding) {
        Workload workload = finding.workload();
        if (workload == null && finding.lead() instanceof Finding.InTrace in) {
            workload = Workload.of(in.trace().root());
        }
        return new Finding(
                finding.rule(),
                finding.subject(),
                finding.message(),
                new Finding.Nowhere(),
                finding.advice(),
                workload,
                finding.site(),
                finding.costNanos());
    }
}
