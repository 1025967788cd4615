package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Durations;
import dev.telltale.internal.protocol.sql.SqlShape;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.Collectors;

/** The N+1 rule: the same call many times under one parent. */
final class RepeatedChildren {

    /** A trace never changes, so it is searched once. The values must not refer to their trace. */
    private final Map<Trace, List<Repeat>> searched = new WeakHashMap<>();

    private record Seen(Trace trace, Repeat repeat) {}

    List<Finding> find(List<Trace> traces) {
        Map<List<String>, Seen> worst = new HashMap<>();
        for (Trace trace : traces) {
            if (trace.size() > Repeat.MIN_CALLS) {
                for (Repeat repeat : searched.computeIfAbsent(trace, RepeatedChildren::search)) {
                    // Traces come newest first, so of equals a warmed-up one is shown.
                    worst.merge(
                            place(repeat),
                            new Seen(trace, repeat),
                            (a, b) -> b.repeat.count() > a.repeat.count() ? b : a);
                }
            }
        }
        Map<String, List<Seen>> bySubject = worst.values().stream()
                .sorted(Comparator.comparingInt((Seen seen) -> -seen.repeat.count())
                        .thenComparing(seen -> place(seen.repeat).toString()))
                .collect(Collectors.groupingBy(
                        seen -> seen.repeat.first().name(), LinkedHashMap::new, Collectors.toList()));
        return bySubject.values().stream().map(RepeatedChildren::finding).toList();
    }

    private static Finding finding(List<Seen> places) {
        Repeat repeat = places.get(0).repeat;
        String shape = repeat.work().sql() == null
                ? repeat.work().route()
                : repeat.work().shape().sql();
        String others = places.stream()
                .skip(1)
                .limit(5)
                .map(seen -> seen.repeat.parent().name())
                .collect(Collectors.joining(", "));
        return new Finding(
                FindingRule.REPEATED_CHILD,
                repeat.first().name(),
                "Called " + FindingText.count(repeat.count()) + " times in one "
                        + repeat.parent().name() + ", for "
                        + Durations.format(repeat.totalNanos()) + " of its "
                        + Durations.format(repeat.parent().durationNanos())
                        + (shape.isEmpty() ? "." : ": \"" + FindingText.shortened(shape) + "\".")
                        + (others.isEmpty() ? "" : " It also repeats in " + others + "."),
                new Finding.InTrace(places.get(0).trace, repeat.parent()),
                advice(repeat.work()));
    }

    /** The largest repeat for each place. */
    private static List<Repeat> search(Trace trace) {
        Map<List<String>, Repeat> worst = new HashMap<>();
        for (Repeat repeat : Repeat.in(trace)) {
            worst.merge(place(repeat), repeat, (a, b) -> b.count() > a.count() ? b : a);
        }
        return List.copyOf(worst.values());
    }

    /** The names of the parent and of the repeated span. */
    private static List<String> place(Repeat repeat) {
        return List.of(repeat.parent().name(), repeat.first().name());
    }

    /** What to do when this call repeats. */
    private static String advice(CallWork call) {
        SqlShape sql = call.sql();
        if (sql != null) {
            return switch (sql.action()) {
                case READ -> "Fetch the rows in one query, with a join or an IN list.";
                case WRITE -> "Send the changes together, in a batch or in one statement.";
                case OTHER -> FindingRule.REPEATED_CHILD.advice();
            };
        } else if (call.span().name().equals("redis.command")) {
            return "Send the commands together, in a pipeline or as one command for many keys, such as MGET.";
        }
        return call.route().isEmpty()
                ? "Call it once for all the items, or keep its result if that does not change."
                : "Ask for all the items in one request, or cache the answers.";
    }
}
