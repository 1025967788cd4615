package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.QueueWaits;
import dev.telltale.internal.client.analysis.StreamSpans;
import dev.telltale.internal.client.profile.CallStats;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Durations;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The rules about queries and remote calls, which their spans have measured. */
final class CallCauses {
    private static final long MIN_SLOW_NANOS = 50_000_000;
    private static final long MIN_SINGLE_SLOW_NANOS = 500_000_000;
    private static final double MIN_SHARE = 0.2;
    private static final long MANY_ROWS = 5_000;
    private static final long MIN_CONNECT_NANOS = 10_000_000;
    private static final long MIN_SEQUENTIAL_NANOS = 30_000_000;
    private static final long MIN_QUEUE_NANOS = 20_000_000;
    private static final int MIN_BURST = 20;

    private CallCauses() {}

    /**
     * @param serves whether the program answers requests. Its threads' own requests may then be a test's load
     * @param pooled whether threads wait for a pool of connections, which has a rule of its own
     */
    static List<Cause> find(TimeBreakdown breakdown, boolean serves, boolean pooled) {
        List<Cause> causes = new ArrayList<>();
        boolean threads = breakdown.workload().kind() == Workload.Kind.THREAD;
        for (TimeBreakdown.Part part : breakdown.parts()) {
            // A request that was under way when the spans went on has calls and no span of its own.
            boolean ofRequest = serves
                    && breakdown.workload().kind() != Workload.Kind.ROUTE
                    && part.site().anyMatch(ServedRequests::isServingFrame);
            if (!ofRequest
                    && part instanceof TimeBreakdown.InCalls calls
                    && !(threads
                            && serves
                            && OutgoingCalls.isRequest(calls.calls().name()))) {
                judge(breakdown, calls, pooled).map(CallCauses::cause).ifPresent(causes::add);
            }
        }
        WorkloadStats stats = breakdown.stats();
        if (stats != null) {
            sequential(breakdown, stats).ifPresent(causes::add);
        }
        return causes;
    }

    private static Optional<Finding> judge(TimeBreakdown breakdown, TimeBreakdown.InCalls part, boolean pooled) {
        CallStats calls = part.calls();
        boolean threads = breakdown.workload().kind() == Workload.Kind.THREAD;
        String quoted = "\"" + FindingText.shortened(calls.text()) + "\"";
        String from = SiteText.sentence("The call is at", part.site());
        String spends = SiteText.spends(breakdown, part.nanos());
        String takes = ", which takes " + Durations.format(calls.medianNanos()) + " at the median of "
                + FindingText.count(calls.count()) + (calls.count() == 1 ? " call." : " calls.");
        boolean large = breakdown.share(part) >= MIN_SHARE;
        if (calls.name().equals(QueueWaits.SPAN)) {
            return large && calls.count() > 2 && calls.medianNanos() >= MIN_QUEUE_NANOS
                    ? Optional.of(finding(
                            FindingRule.EXECUTOR_QUEUE,
                            spends + " waiting in the queue of " + executorName(calls) + takes
                                    + SiteText.sentence("The task is submitted at", part.site()),
                            breakdown,
                            part))
                    : Optional.empty();
        } else if (calls.burst() >= MIN_BURST) {
            return Optional.of(finding(
                            FindingRule.REPEATED_CHILD,
                            "Called " + FindingText.count(calls.count()) + " times by "
                                    + breakdown.workload().label() + ", up to " + FindingText.count(calls.burst())
                                    + " in a row, for " + Durations.format(calls.nanos()) + ": " + quoted + "." + from,
                            breakdown,
                            part)
                    .advising(RepeatedChildren.advice(
                            calls.name(), calls.action(), calls.shape().route())));
        } else if (calls.medianRows() >= MANY_ROWS && (!threads || calls.count() > 2)) {
            return Optional.of(finding(
                    FindingRule.TOO_MANY_ROWS,
                    spends + " fetching " + FindingText.count(calls.medianRows()) + " rows with " + quoted + takes
                            + from,
                    breakdown,
                    part));
        } else if (calls.name().equals(OutgoingCalls.CONNECT)) {

            return large && !pooled && calls.count() > 2 && calls.medianNanos() >= MIN_CONNECT_NANOS
                    ? Optional.of(finding(
                                    FindingRule.SLOW_CALL,
                                    spends + " getting a database connection" + takes + from,
                                    breakdown,
                                    part)
                            .advising("Take connections from a pool that has enough of them."))
                    : Optional.empty();
        }
        boolean slow = calls.medianNanos() >= (calls.count() == 1 ? MIN_SINGLE_SLOW_NANOS : MIN_SLOW_NANOS);
        if (!slow || !large || isBatchOrStream(calls) || (threads && isWaitForWork(breakdown, calls))) {
            return Optional.empty();
        } else if (calls.name().equals("jdbc.commit") || calls.name().equals("jdbc.rollback")) {
            return Optional.of(
                    finding(FindingRule.SLOW_QUERY, spends + " in " + calls.name() + takes + from, breakdown, part)
                            .advising(
                                    "Look for deferred constraints, triggers or a slow disk in the database, or commit less often."));
        }
        FindingRule rule = calls.action() != null ? FindingRule.SLOW_QUERY : FindingRule.SLOW_CALL;
        return Optional.of(finding(rule, spends + " in " + quoted + takes + from, breakdown, part));
    }

    private static String executorName(CallStats waits) {
        CallStats.Example example = waits.example();
        return example != null && example.span().fields().get("executor") instanceof String name && !name.isEmpty()
                ? "the executor \"" + FindingText.shortened(name) + "\""
                : "an executor";
    }

    /** The method that fetches too many rows, or repeats a call, also spends its own time on them. */
    private static Cause cause(Finding finding) {
        boolean many = finding.rule() == FindingRule.TOO_MANY_ROWS || finding.rule() == FindingRule.REPEATED_CHILD;
        return new Cause(finding, many ? List.of(finding.site()) : List.of());
    }

    /** A batch takes long because it does much at once, and a stream because it is meant to stay open. */
    private static boolean isBatchOrStream(CallStats calls) {
        CallStats.Example example = calls.example();
        return example != null && (CallWork.alone(example.span()).batch() || StreamSpans.isStream(example.span()));
    }

    /** Long polling, and the commands of Redis that block until there is something to take. */
    private static boolean isWaitForWork(TimeBreakdown breakdown, CallStats calls) {
        return calls.action() == null
                && (calls.text().matches("(?i)(B[LRZ]\\w+|XREAD\\w*|P?SUBSCRIBE|.*(poll|watch|events).*)")
                        || breakdown.workload().name().matches("(?i).*(poll|watch|listen).*"));
    }

    private static Optional<Cause> sequential(TimeBreakdown breakdown, WorkloadStats stats) {
        WorkloadStats.Sequential run = stats.sequential();
        long saved = stats.scaled(run.savedNanos());
        if (run.traces() < 2
                || run.savedNanos() / run.traces() < MIN_SEQUENTIAL_NANOS
                || saved < breakdown.nanos() * MIN_SHARE) {
            return Optional.empty();
        }
        String message = breakdown.workload().label() + " makes " + run.calls().size()
                + " remote calls one after another: "
                + FindingText.shortened(String.join(", ", run.calls())) + ". Made together, they would take "
                + Durations.format(run.savedNanos() / run.traces()) + " less, of its "
                + Durations.format(stats.medianNanos()) + "."
                + SiteText.sentence("The first is at", run.site().toSite());
        Trace example = stats.example();
        Finding finding = new Finding(
                        FindingRule.SEQUENTIAL_CALLS,
                        breakdown.workload().name(),
                        message,
                        example == null
                                ? new Finding.InProfile(breakdown.workload())
                                : new Finding.InTrace(example, example.root()))
                .placed(breakdown.workload(), run.site().toSite(), saved);
        return Optional.of(new Cause(
                finding,
                stats.calls().stream()
                        .filter(calls -> run.calls().contains(calls.text()))
                        .map(calls -> calls.site().toSite())
                        .toList()));
    }

    private static Finding finding(
            FindingRule rule, String message, TimeBreakdown breakdown, TimeBreakdown.InCalls part) {
        CallStats.Example example = part.calls().example();
        Finding.Lead lead = example == null
                ? new Finding.InProfile(breakdown.workload())
                : new Finding.InTrace(example.trace(), example.span());
        return new Finding(rule, part.calls().name(), message, lead)
                .placed(breakdown.workload(), part.site(), part.nanos());
    }
}
