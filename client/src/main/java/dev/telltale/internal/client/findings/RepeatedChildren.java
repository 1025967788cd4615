package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.analysis.OutgoingCallKind;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.profile.TimeBreakdown;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.sample.CallStack;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The N+1 rule: the same call many times in one trace. */
final class RepeatedChildren {

    /** A method that nobody asked to trace may be a cache hit. Its repeats count only if they take this much of their trace. */
    private static final double MIN_SHARE_OF_A_METHOD = 0.2;

    private static final long MIN_NANOS_OF_A_METHOD = 2_000_000;

    /** A trace never changes, so it is searched once. The values must not refer to their trace. */
    private final Map<Trace, List<Repeat>> searched = new WeakHashMap<>();

    private final Model model;

    private record Seen(Trace trace, Repeat repeat) {}

    private record Call(String name, CallShape shape) {}

    RepeatedChildren(Model model) {
        this.model = model;
    }

    /** @param traces the newest first */
    List<Cause> find(List<Trace> traces, List<TimeBreakdown> breakdowns) {
        Map<Call, List<Seen>> byCall = new LinkedHashMap<>();
        for (Trace trace : traces) {
            if (trace.size() > Repeat.MIN_CALLS) {
                for (Repeat repeat : searched.computeIfAbsent(trace, this::search)) {
                    byCall.computeIfAbsent(call(repeat), key -> new ArrayList<>())
                            .add(new Seen(trace, repeat));
                }
            }
        }
        return byCall.values().stream().map(seen -> cause(seen, breakdowns)).toList();
    }

    /** What to do when this call repeats. */
    static String advice(String spanName, SqlShape.@Nullable Action action, String route) {
        if (action != null) {
            return switch (action) {
                case READ -> "Fetch the rows in one query, with a join or an IN list.";
                case WRITE -> "Send the changes together, in a batch or in one statement.";
                case OTHER -> FindingRule.REPEATED_CHILD.advice();
            };
        }
        OutgoingCallKind kind = OutgoingCallKind.of(spanName);
        if (kind != null && !kind.repeatAdvice().isEmpty()) {
            return kind.repeatAdvice();
        }
        return route.isEmpty()
                ? "Call it once for all the items, or keep its result if that does not change."
                : OutgoingCallKind.HTTP.repeatAdvice();
    }

    private static Cause cause(List<Seen> all, List<TimeBreakdown> breakdowns) {
        // Of equals the first is taken, which is the newest and so a warmed-up one.
        Seen worst = all.stream()
                .reduce((a, b) -> b.repeat.count() > a.repeat.count() ? b : a)
                .orElseThrow();
        Repeat repeat = worst.repeat;
        Workload workload = Workload.of(worst.trace.root());
        SqlShape sql = repeat.work().sql();
        String shape = sql == null ? repeat.work().route() : sql.text();
        String parent = placeName(worst);
        String others = all.stream()
                .map(RepeatedChildren::placeName)
                .filter(name -> !name.equals(parent))
                .distinct()
                .limit(5)
                .collect(Collectors.joining(", "));
        CallStack site = Stream.concat(
                        Stream.of(worst),
                        all.stream().filter(seen -> placeName(seen).equals(parent)))
                .flatMap(seen -> seen.repeat.calls().stream().limit(100).skip(1).map(SpanSites::ofCall))
                .filter(each -> !each.isEmpty())
                .min(Comparator.comparing(each -> !each.top().isApplication()))
                .or(() -> all.stream()
                        .map(seen -> seen.repeat.first())
                        .flatMap(first -> Stream.of(
                                SpanSites.ofCall(first), first.callSite().toSite()))
                        .filter(each -> !each.isEmpty())
                        .findFirst())
                .orElse(CallStack.EMPTY);
        boolean namesRoute = workload.kind() == Workload.Kind.ROUTE && !parent.equals(workload.name());
        Finding finding = new Finding(
                        FindingRule.REPEATED_CHILD,
                        repeat.first().name(),
                        "Called " + FindingText.count(repeat.count()) + " times in one " + parent + ", for "
                                + Durations.format(repeat.totalNanos())
                                + (repeat.totalNanos() > repeat.parent().durationNanos()
                                        ? " in all, on other threads, beside its "
                                        : " of its ")
                                + Durations.format(repeat.parent().durationNanos())
                                + (namesRoute ? ", in " + workload.name() : "")
                                + (shape.isEmpty() ? "." : ": \"" + FindingText.shortened(shape) + "\".")
                                + SiteText.sentence("The call is at", site)
                                + (others.isEmpty() ? "" : " It also repeats in " + others + "."),
                        new Finding.InTrace(worst.trace, repeat.parent()))
                .advising(advice(
                        repeat.first().name(),
                        sql == null ? null : sql.action(),
                        repeat.work().route()))
                .placed(workload, site, costNanos(all, breakdowns));
        return new Cause(finding, List.of(site));
    }

    /** All the calls but one. Not every trace is retained, so the workloads' own figures are used where they have the call. */
    private static long costNanos(List<Seen> all, List<TimeBreakdown> breakdowns) {
        Repeat repeat = all.get(0).repeat;
        Set<Workload> workloads = all.stream()
                .limit(200)
                .map(seen -> Workload.of(seen.trace.root()))
                .collect(Collectors.toSet());
        long measured = breakdowns.stream()
                .filter(breakdown -> workloads.contains(breakdown.workload()))
                .flatMap(breakdown -> breakdown.parts().stream())
                .filter(part -> isCall(repeat)
                        && part instanceof TimeBreakdown.InCalls calls
                        && calls.calls().shape().equals(repeat.work().shape()))
                .mapToLong(TimeBreakdown.Part::nanos)
                .sum();
        long retained = all.stream()
                .mapToLong(seen ->
                        Math.min(seen.repeat.totalNanos(), seen.repeat.parent().durationNanos()))
                .sum();
        long nanos = Math.max(measured, retained);
        return nanos - nanos / repeat.count();
    }

    private static String placeName(Seen seen) {
        SpanNode parent = seen.repeat.parent();
        Workload workload = parent.parent() == null ? Workload.of(parent) : null;
        return workload != null && workload.kind() == Workload.Kind.ROUTE && ServedRequests.isRequest(parent)
                ? workload.name()
                : parent.name();
    }

    /** The largest repeat of each call under each name of a parent. */
    private List<Repeat> search(Trace trace) {
        Map<List<Object>, Repeat> worst = new HashMap<>();
        List<Repeat> repeats = new ArrayList<>(Repeat.in(trace));
        repeats.addAll(Repeat.scattered(trace, repeats));
        long minNanos = Math.max(MIN_NANOS_OF_A_METHOD, (long) (trace.root().durationNanos() * MIN_SHARE_OF_A_METHOD));
        for (Repeat repeat : repeats) {
            if (isCall(repeat)
                    || repeat.totalNanos() >= minNanos
                    || !isUnasked(repeat.first())
                    || repeat.first().firstChild() != null && makesCalls(repeat.first())) {
                worst.merge(
                        List.of(repeat.parent().name(), call(repeat)), repeat, (a, b) -> b.count() > a.count() ? b : a);
            }
        }
        return List.copyOf(worst.values());
    }

    private boolean isUnasked(SpanNode span) {
        return model.name(span.name() + Names.STOP)
                .filter(name -> name.description().equals(NameInfo.UNASKED_METHOD))
                .isPresent();
    }

    private static boolean makesCalls(SpanNode span) {
        return span.children().stream()
                .anyMatch(child ->
                        OutgoingCalls.isCall(child) || child.children().stream().anyMatch(OutgoingCalls::isCall));
    }

    private static boolean isCall(Repeat repeat) {
        return repeat.work().sql() != null || !repeat.work().route().isEmpty();
    }

    private static Call call(Repeat repeat) {
        return new Call(repeat.first().name(), repeat.work().shape());
    }
}
