package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.profile.Workload;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Two runs, side by side. */
public record RunComparison(RunSummary before, RunSummary after) {
    /** Every span of either run: those that cost the most added time first, and those that saved the most last. */
    public List<SpanChange> changes() {
        return Stream.concat(before.spans().keySet().stream(), after.spans().keySet().stream())
                .distinct()
                .map(name -> new SpanChange(
                        name,
                        before.spans().getOrDefault(name, SpanFigures.NONE),
                        after.spans().getOrDefault(name, SpanFigures.NONE)))
                .sorted(Comparator.comparingDouble(SpanChange::weight)
                        .reversed()
                        .thenComparing(SpanChange::name))
                .toList();
    }

    /**
     * The application's methods that gained or lost sampled time, in the same order. It has only differences that the number
     * of samples supports, and is empty unless both runs have samples.
     */
    public List<MethodChange> methodChanges() {
        return before.hasSamples() && after.hasSamples() ? MethodComparison.changes(before, after) : List.of();
    }

    /** Every route, job and test of either run: those that changed first, and those that cannot be compared last. */
    public List<RouteChange> routeChanges() {
        return Stream.concat(before.routes().keySet().stream(), after.routes().keySet().stream())
                .distinct()
                .map(workload -> new RouteChange(workload, before.route(workload), after.route(workload)))
                .sorted(Comparator.comparing((RouteChange change) -> !change.isChanged())
                        .thenComparing(change -> !change.hasEnough())
                        .thenComparing(change -> change.timing() == RouteChange.Timing.SAME && !change.isChanged())
                        .thenComparingDouble(change -> change.isChanged() ? -change.weight() : 0)
                        .thenComparing(change -> change.workload().name()))
                .toList();
    }

    /** Every SQL statement of either run, those that make the most difference to a request first. */
    public List<StatementChange> statementChanges() {
        Map<Long, RunSummary.Statement> all = new HashMap<>(before.statements());
        all.putAll(after.statements());
        return all.entrySet().stream()
                .map(statement -> statementChange(statement.getKey(), statement.getValue()))
                .sorted(Comparator.comparing(
                                (StatementChange change) -> change.state().equals("unknown"))
                        .thenComparingDouble(change -> -change.weight())
                        .thenComparing(StatementChange::sql))
                .toList();
    }

    /** Those that have gone, the new ones, those that remain, and those that cannot be judged yet. */
    public List<FindingChange> findingChanges() {
        return FindingComparison.changes(before, after);
    }

    private StatementChange statementChange(long key, RunSummary.Statement statement) {
        RunSummary.Statement none = new RunSummary.Statement("", StatementChange.Figures.NONE);
        RunSummary other = after.statements().containsKey(key) ? before : after;
        boolean callersRan = statement.figures().callers().stream()
                .allMatch(caller -> caller.kind() == Workload.Kind.THREAD
                        ? other.hasEnded() && other.workloads().containsKey(caller)
                        : other.route(caller).isEnough());
        return new StatementChange(
                statement.sql(),
                before.statements().getOrDefault(key, none).figures(),
                after.statements().getOrDefault(key, none).figures(),
                callersRan);
    }
}
