package dev.telltale.internal.client.findings;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.protocol.Durations;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The N+1 rule: the same call many times under one parent. */
final class RepeatedChildren {
    static final int MIN_REPEATS = 10;

    /** A trace never changes, so it is searched once. The values must not refer to their trace. */
    private final Map<Trace, List<Repeat>> searched = new WeakHashMap<>();

    private record Repeat(SpanNode parent, CallWork call, int times, long nanos) {
        String subject() {
            return call.span().name();
        }

        List<String> place() {
            return List.of(parent.name(), subject());
        }
    }

    private record Seen(Trace trace, Repeat repeat) {}

    List<Finding> find(List<Trace> traces) {
        Map<List<String>, Seen> worst = new HashMap<>();
        for (Trace trace : traces) {
            if (trace.size() > MIN_REPEATS) {
                for (Repeat repeat : searched.computeIfAbsent(trace, RepeatedChildren::search)) {
                    // Traces come newest first, so of equals a warmed-up one is shown.
                    worst.merge(
                            repeat.place(), new Seen(trace, repeat), (a, b) -> b.repeat.times > a.repeat.times ? b : a);
                }
            }
        }
        Map<String, List<Seen>> bySubject = worst.values().stream()
                .sorted(Comparator.comparingInt((Seen seen) -> -seen.repeat.times)
                        .thenComparing(seen -> seen.repeat.place().toString()))
                .collect(Collectors.groupingBy(seen -> seen.repeat.subject(), LinkedHashMap::new, Collectors.toList()));
        return bySubject.values().stream().map(RepeatedChildren::finding).toList();
    }

    private static Finding finding(List<Seen> places) {
        Repeat repeat = places.get(0).repeat;
        String shape = repeat.call.sql() == null
                ? repeat.call.route()
                : repeat.call.shape().sql();
        String others = places.stream()
                .skip(1)
                .limit(5)
                .map(seen -> seen.repeat.parent.name())
                .collect(Collectors.joining(", "));
        return new Finding(
                FindingRule.REPEATED_CHILD,
                repeat.subject(),
                "Called " + FindingText.count(repeat.times) + " times in one " + repeat.parent.name() + ", for "
                        + Durations.format(repeat.nanos) + " of its " + Durations.format(repeat.parent.durationNanos())
                        + (shape.isEmpty() ? "." : ": \"" + FindingText.shortened(shape) + "\".")
                        + (others.isEmpty() ? "" : " It also repeats in " + others + "."),
                new Finding.InTrace(places.get(0).trace, repeat.parent),
                repeat.call.adviceOnRepeat());
    }

    private static List<Repeat> search(Trace trace) {
        Map<List<String>, Repeat> worst = new HashMap<>();
        for (SpanNode parent : trace.spans()) {
            if (hasEnoughChildren(parent)) {
                for (List<SpanNode> sameName : parent.children().stream()
                        .collect(Collectors.groupingBy(SpanNode::name))
                        .values()) {
                    repeats(parent, sameName)
                            .forEach(
                                    repeat -> worst.merge(repeat.place(), repeat, (a, b) -> b.times > a.times ? b : a));
                }
            }
        }
        return List.copyOf(worst.values());
    }

    private static Stream<Repeat> repeats(SpanNode parent, List<SpanNode> sameName) {
        if (sameName.size() < MIN_REPEATS || CallWork.isTransactionStep(sameName.get(0))) {
            return Stream.empty();
        }
        return sameName.stream().map(CallWork::of).collect(Collectors.groupingBy(CallWork::shape)).values().stream()
                .filter(calls -> calls.size() >= MIN_REPEATS && !CallWork.areChunks(calls))
                .filter(calls -> calls.get(0).sql() != null
                        || !isFanOut(parent, calls.stream().map(CallWork::span).toList()))
                .map(calls -> new Repeat(
                        parent,
                        calls.get(0),
                        calls.size(),
                        calls.stream()
                                .mapToLong(call -> call.span().durationNanos())
                                .sum()));
    }

    /** Work that was handed to other threads was split on purpose. */
    private static boolean isFanOut(SpanNode parent, List<SpanNode> calls) {
        int overlapping = 0;
        for (int i = 1; i < calls.size(); i++) {
            SpanNode call = calls.get(i);
            boolean elsewhere = !call.thread().equals(parent.thread());
            overlapping += elsewhere && call.startNanos() < calls.get(i - 1).endNanos() ? 1 : 0;
        }
        return overlapping * 4 > calls.size();
    }

    private static boolean hasEnoughChildren(SpanNode parent) {
        int children = 0;
        for (SpanNode child = parent.firstChild();
                child != null && children < MIN_REPEATS;
                child = child.nextSibling()) {
            children++;
        }
        return children == MIN_REPEATS;
    }
}
