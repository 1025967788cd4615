package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.findings.Finding.InTrace;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.LatencyBuckets;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sample.CallStack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Routes and spans of which a few calls keep taking far longer than the rest. */
final class SlowTails {
    private static final int MIN_CALLS = 20;
    private static final int TIMES_MEDIAN = 8;

    /** Shorter delays are what a garbage collector or a busy machine does to any program. */
    private static final long MIN_SLOW_NANOS = 50_000_000;

    private static final int MIN_SLOW_CALLS = 3;
    private static final double MIN_SHARE_OF_CALLS = 0.005;

    /** Stalls of the whole machine give every span a few slow calls, but seldom much of its time. */
    private static final double MIN_SHARE_OF_TIME = 0.25;

    private static final long MAX_WARM_UP_NANOS = 10_000_000_000L;
    private static final long SECOND_NANOS = 1_000_000_000L;

    private SlowTails() {}

    /** @param calls the retained slow calls that came after the warm-up, slowest first */
    private record Tail(StatsRow row, long slowCalls, List<InTrace> calls) {}

    static List<Finding> find(SpanSeries series, List<Trace> traces, List<Finding> repeats) {
        Map<String, List<InTrace>> retained = new HashMap<>();
        for (StatsRow row : series.rows()) {
            if (row.span() && row.timed() >= MIN_CALLS && row.maxNanos() >= slowNanos(row)) {
                retained.put(row.name(), new ArrayList<>());
            }
        }
        for (Trace trace : retained.isEmpty() ? List.<Trace>of() : traces) {
            for (SpanNode span : trace.spans()) {
                List<InTrace> calls = retained.get(series.nameOf(span));
                if (calls != null && (span.status() == SpanNode.Status.OK || span.status() == SpanNode.Status.ERROR)) {
                    calls.add(new InTrace(trace, span));
                }
            }
        }
        Map<String, Tail> tails = new HashMap<>();
        retained.forEach((name, calls) ->
                series.detail(name).flatMap(detail -> tail(detail, calls)).ifPresent(tail -> tails.put(name, tail)));
        Set<String> explained = new HashSet<>(tails.keySet());
        repeats.forEach(repeat -> explained.add(repeat.subject()));
        return tails.values().stream()
                .filter(tail -> isOwn(tail, explained))
                .sorted(Comparator.comparingLong(
                        (Tail tail) -> -tail.calls.get(0).span().durationNanos()))
                .map(SlowTails::finding)
                .toList();
    }

    private static long slowNanos(StatsRow row) {
        return Math.max(MIN_SLOW_NANOS, row.p50Nanos() * TIMES_MEDIAN);
    }

    private static Optional<Tail> tail(RowHistory detail, List<InTrace> retained) {
        // From the edge of a bar of the histogram, so that the count in the message is exact.
        long slowNanos = edge(detail.row());
        List<SpanNode> usual = retained.stream()
                .map(InTrace::span)
                .filter(span -> span.durationNanos() < slowNanos)
                .toList();
        List<InTrace> slow = retained.stream()
                .filter(call -> call.span().durationNanos() >= slowNanos)
                .toList();
        if (usual.isEmpty()) {
            return Optional.empty();
        }
        long first = Math.min(
                usual.stream().mapToLong(SpanNode::endNanos).min().orElseThrow(),
                detail.seconds().stream()
                        .filter(second -> second.p50Nanos() >= 0 && second.p50Nanos() < slowNanos)
                        .mapToLong(second -> second.timeNanos() + SECOND_NANOS)
                        .min()
                        .orElse(Long.MAX_VALUE));
        long active = retained.stream()
                        .mapToLong(call -> call.span().endNanos())
                        .max()
                        .orElseThrow()
                - first;
        long warmUntil = first + Math.min(MAX_WARM_UP_NANOS, active / 4);
        Set<CallShape> quickShapes =
                usual.stream().limit(2_000).map(CallShape::of).collect(Collectors.toSet());
        // A route or a statement that is never quick is other work under the same name, and no tail.
        List<InTrace> settled = slow.stream()
                .filter(call -> call.span().endNanos() > warmUntil)
                .filter(call -> quickShapes.contains(CallShape.of(call.span())))
                .sorted(Comparator.comparingLong(call -> -call.span().durationNanos()))
                .toList();
        List<RowHistory.Bucket> bars = detail.histogram().stream()
                .filter(bar -> bar.fromNanos() >= slowNanos)
                .toList();
        long slowCalls = bars.stream().mapToLong(RowHistory.Bucket::count).sum();
        double slowTime = bars.stream()
                .mapToDouble(bar -> bar.count() * (bar.fromNanos() + bar.toNanos()) / 2.0)
                .sum();
        long counted = slowCalls - (slow.size() - settled.size());
        boolean enough = counted >= MIN_SLOW_CALLS
                && counted >= detail.row().timed() * MIN_SHARE_OF_CALLS
                && slowTime >= detail.row().totalNanos() * MIN_SHARE_OF_TIME;
        return enough && recurs(settled, active)
                ? Optional.of(new Tail(detail.row(), slowCalls, settled))
                : Optional.empty();
    }

    private static long edge(StatsRow row) {
        return LatencyBuckets.fromNanos(LatencyBuckets.of(slowNanos(row) - 1) + 1);
    }

    /** One pause holds up every thread at once, and they all end together. */
    private static boolean recurs(List<InTrace> calls, long activeNanos) {
        var ends = calls.stream().mapToLong(call -> call.span().endNanos()).summaryStatistics();
        return calls.size() > 1 && ends.getMax() - ends.getMin() > Math.min(SECOND_NANOS, activeNanos / 10);
    }

    /** A slow call makes its callers slow. Only the innermost is reported. */
    private static boolean isOwn(Tail tail, Set<String> explained) {
        long own = tail.calls.stream()
                .filter(call -> heavyPath(call.span()).stream()
                        .noneMatch(name -> !name.equals(tail.row.name()) && explained.contains(name)))
                .count();
        return own * 2 > tail.calls.size();
    }

    /** The names, outermost first, of the calls below a span that took over half of its time. */
    private static List<String> heavyPath(SpanNode span) {
        List<String> path = new ArrayList<>();
        for (SpanNode at = span; at != null; ) {
            Map<String, Long> nanosByName = new HashMap<>();
            List<SpanNode> children = at.children();
            children.forEach(child -> nanosByName.merge(child.name(), child.durationNanos(), Long::sum));
            at = children.stream()
                    .filter(child -> nanosByName.getOrDefault(child.name(), 0L) > span.durationNanos() / 2)
                    .max(Comparator.comparingLong(SpanNode::durationNanos))
                    .orElse(null);
            if (at != null) {
                path.add(at.name());
            }
        }
        return path;
    }

    private static Finding finding(Tail tail) {
        InTrace slowest = tail.calls.get(0);
        List<String> path = heavyPath(slowest.span());
        CallShape shape = CallShape.of(slowest.span());
        CallStack site = tail.calls.stream()
                .filter(call -> CallShape.of(call.span()).equals(shape))
                .map(call -> SpanSites.ofTime(call.span()))
                .filter(each -> !each.isEmpty())
                .findFirst()
                .orElse(CallStack.EMPTY);
        long usual = tail.row.p50Nanos();
        long typical = tail.calls.get(tail.calls.size() / 2).span().durationNanos();
        return new Finding(
                        FindingRule.SLOW_TAIL,
                        tail.row.name(),
                        FindingText.count(tail.slowCalls) + " of " + FindingText.count(tail.row.timed())
                                + " calls took over "
                                + Durations.format(edge(tail.row)) + ", while the median is "
                                + Durations.format(tail.row.p50Nanos())
                                + ". One took "
                                + Durations.format(slowest.span().durationNanos())
                                + (path.isEmpty() ? "." : ", most of it in " + path.get(path.size() - 1) + ".")
                                + SiteText.sentence("The time of the slow ones goes to", site),
                        slowest)
                .placed(
                        Workload.of(slowest.trace().root()),
                        site,
                        Math.min(tail.row.totalNanos(), tail.slowCalls * (typical - usual)));
    }
}
