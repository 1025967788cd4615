package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.findings.Finding;
import dev.telltale.internal.client.findings.FindingRule;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.protocol.sample.CodeLocation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiPredicate;

/** Pairs the findings of two runs. One that only one run has is a change only if the other run could have shown it. */
final class FindingComparison {
    private static final long MAX_NEEDED_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final int ENOUGH_REQUESTS = 20;
    private static final int ENOUGH_FOR_RARE_EVENTS = 200;

    private static final Set<FindingRule> NEED_LOAD =
            Set.of(FindingRule.LOCK_CONTENTION, FindingRule.POOL_EXHAUSTED, FindingRule.DEADLOCK);

    /** These are about a few of the requests, so the median says nothing of them. */
    private static final Set<FindingRule> RARE = Set.of(
            FindingRule.SLOW_TAIL,
            FindingRule.STUCK_REQUEST,
            FindingRule.OPEN_SPAN,
            FindingRule.DEADLOCK,
            FindingRule.GC_PRESSURE);

    private FindingComparison() {}

    static List<FindingChange> changes(RunSummary before, RunSummary after) {
        List<FindingChange> changes = new ArrayList<>();
        List<Finding> earlier = new ArrayList<>(before.findings());
        List<Finding> later = new ArrayList<>(after.findings());
        if (before.serves() && !after.hasEnded()) {
            // That is a server's start, and a console sees another part of it each time.
            earlier.removeIf(FindingComparison::isInMainThread);
            later.removeIf(FindingComparison::isInMainThread);
        }
        pair(earlier, later, changes, (one, other) -> samePlace(one, other) && sameWorkload(one, other));
        pair(earlier, later, changes, FindingComparison::samePlace);
        // Its method has been renamed or split, or one of the runs did not learn its line.
        pair(
                earlier,
                later,
                changes,
                (one, other) -> sameWorkload(one, other)
                        && (one.at() == null || other.at() == null
                                ? one.subject().equals(other.subject())
                                : !route(one, before, after).isChanged()));
        for (Finding finding : earlier) {
            String reason = whyUnseen(finding, before, after);
            changes.add(new FindingChange(
                    finding, reason.isEmpty() ? FindingChange.State.GONE : FindingChange.State.UNKNOWN, reason));
        }
        later.stream()
                .filter(finding -> isNew(finding, before, after))
                .forEach(finding -> changes.add(new FindingChange(finding, FindingChange.State.NEW, "")));
        changes.sort(Comparator.comparing(FindingChange::state));
        return changes;
    }

    private static void pair(
            List<Finding> earlier,
            List<Finding> later,
            List<FindingChange> changes,
            BiPredicate<Finding, Finding> same) {
        for (Finding old : List.copyOf(earlier)) {
            Optional<Finding> match = later.stream()
                    .filter(each -> each.rule() == old.rule() && same.test(old, each))
                    .findFirst();
            if (match.isPresent()) {
                earlier.remove(old);
                later.remove(match.get());
                changes.add(new FindingChange(match.get(), FindingChange.State.REMAINS, ""));
            }
        }
    }

    /** The line is ignored, as are the numbers of lambdas and anonymous classes: an edit above them moves all three. */
    private static boolean samePlace(Finding one, Finding other) {
        CodeLocation first = one.at();
        CodeLocation second = other.at();
        return first != null
                && second != null
                && first.qualifiedMethod()
                        .replaceAll("\\$\\d+", "")
                        .equals(second.qualifiedMethod().replaceAll("\\$\\d+", ""));
    }

    private static boolean sameWorkload(Finding one, Finding other) {
        return Objects.equals(one.workload(), other.workload());
    }

    /** A JVM that has just started shows findings about time that pass by themselves, so the route must have got worse. */
    private static boolean isNew(Finding finding, RunSummary before, RunSummary after) {
        Workload workload = finding.workload();
        if (!whyUnseen(finding, after, before).isEmpty()) {
            return false;
        } else if (workload == null || workload.kind() == Workload.Kind.THREAD) {
            return after.requests() >= Math.min(before.requests(), ENOUGH_REQUESTS)
                    && (workload == null ? finding.costNanos() == 0 : hasGrown(finding, before, after));
        }
        RouteChange route = route(finding, before, after);
        return route.hasEnough()
                && (finding.rule() == FindingRule.REPEATED_CHILD
                        || finding.rule() == FindingRule.ERROR_RATE
                        || route.isChanged()
                        || route.after().count() >= RouteChange.WARM_REQUESTS);
    }

    /** Why the other run might lack a finding although the problem is there; empty if it would have shown it. */
    private static String whyUnseen(Finding finding, RunSummary with, RunSummary without) {
        Workload workload = finding.workload();
        if (workload == null
                || workload.kind() == Workload.Kind.THREAD
                || !with.routes().containsKey(workload)) {
            return whyUnseenOutsideRoutes(finding, with, without);
        }
        RouteChange route = route(finding, with, without);
        RouteFigures had = route.before();
        RouteFigures lacks = route.after();
        if (lacks.count() == 0) {
            return "it has not run since";
        } else if (lacks.count() < neededRequests(finding.rule(), had)) {
            return "it has run " + lacks.count() + " of the " + neededRequests(finding.rule(), had) + " times needed";
        } else if (finding.rule() == FindingRule.ERROR_RATE) {
            return lacks.errorShare() * 2 < had.errorShare() ? "" : "requests still fail";
        } else if (lacks.errorShare() > had.errorShare() + 0.4) {
            return "its requests fail now";
        } else if (NEED_LOAD.contains(finding.rule()) && had.mostAtOnce() > 1 && lacks.mostAtOnce() == 1) {
            return "its requests have not run in parallel since";
        } else if (finding.rule() == FindingRule.REPEATED_CHILD) {
            boolean blind = had.queries() > 0 && lacks.queries() < 0;
            boolean isCall = OutgoingCalls.isReadyCall(finding.subject());
            return blind
                    ? "queries have no spans now"
                    : isCall && lacks.callsInAll() >= had.callsInAll() * 0.9 && had.callsInAll() > 0
                            ? "it makes as many calls as before"
                            : "";
        } else if (RARE.contains(finding.rule())) {
            return "";
        }
        long costOfOne = Math.min(had.p50Nanos(), finding.costNanos() / had.count());
        boolean saved = lacks.p50Nanos() <= had.p50Nanos() - costOfOne / 2;
        return saved || (lacks.count() >= Math.max(ENOUGH_REQUESTS, had.count()) && without.hasSamples())
                ? ""
                : "it takes as long as before";
    }

    private static long neededRequests(FindingRule rule, RouteFigures had) {
        if (rule == FindingRule.ERROR_RATE) {
            // So many that five of them would have failed.
            return Math.round(Math.min(5 / Math.max(0.01, had.errorShare()), ENOUGH_FOR_RARE_EVENTS));
        }
        return RARE.contains(rule)
                ? Math.max(ENOUGH_REQUESTS, Math.min(had.count(), ENOUGH_FOR_RARE_EVENTS))
                : RouteFigures.MIN_REQUESTS;
    }

    private static String whyUnseenOutsideRoutes(Finding finding, RunSummary with, RunSummary without) {
        SpanFigures span = with.spans().getOrDefault(finding.subject(), SpanFigures.NONE);
        Workload workload = finding.workload();
        // A run that has ended cannot be watched for longer.
        boolean isWhole =
                without.hasEnded() && workload != null && without.workloads().containsKey(workload);
        if (isInMainThread(finding) && !without.workloads().containsKey(workload)) {
            return "that thread has not been seen since";
        } else if (workload == null
                && without.spans()
                                .getOrDefault(finding.subject(), SpanFigures.NONE)
                                .count()
                        < Math.min(span.count(), ENOUGH_FOR_RARE_EVENTS)) {
            return "it has not run enough since";
        } else if (without.requests() < Math.min(with.requests(), ENOUGH_REQUESTS)) {
            return "there have been too few requests since";
        }
        return isWhole || without.watchedNanos() >= Math.min(with.watchedNanos(), MAX_NEEDED_NANOS)
                ? ""
                : "the program has not been watched for long enough since";
    }

    /** A share that was just under a rule's threshold before is nothing new. */
    private static boolean hasGrown(Finding finding, RunSummary before, RunSummary after) {
        CodeLocation at = finding.at();
        Workload workload = finding.workload();
        return workload != null
                && before.workloads().containsKey(workload)
                && (finding.rule() == FindingRule.REPEATED_CHILD
                        || (at != null
                                && MethodComparison.changes(before, after).stream()
                                        .anyMatch(change -> change.at().sameMethod(at) && change.shareOfRun() > 0)));
    }

    private static boolean isInMainThread(Finding finding) {
        Workload workload = finding.workload();
        return workload != null
                && workload.kind() == Workload.Kind.THREAD
                && workload.name().matches("main|restartedMain");
    }

    private static RouteChange route(Finding finding, RunSummary first, RunSummary second) {
        Workload workload = Objects.requireNonNullElse(finding.workload(), Workload.OTHER);
        return new RouteChange(workload, first.route(workload), second.route(workload));
    }
}
