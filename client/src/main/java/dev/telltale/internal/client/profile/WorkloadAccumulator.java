package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Gathers one {@link WorkloadStats}. */
final class WorkloadAccumulator {
    private static final int MAX_SHAPES = 100;
    private static final int MAX_EXAMINED_SPANS = 50_000;

    /** Searching a trace decodes its fields, so only about this many a second are searched. */
    private static final int EXAMINED_IN_A_SECOND = 20;

    private static final long SECOND_NANOS = 1_000_000_000;
    private static final long MAX_NANOS = 1L << 52;
    private static final long MIN_SEQUENTIAL_CALL_NANOS = 5_000_000;

    private final Workload workload;
    private final Histogram durations = new Histogram(2);
    private final Map<ShapeKey, CallAccumulator> calls = new HashMap<>();
    private long totalNanos;
    private long maxNanos;
    private long examined;
    private long examinedNanos;
    private long callNanos;
    private WorkloadStats.Sequential sequential = WorkloadStats.Sequential.NONE;
    private @Nullable SoftReference<Trace> example;
    private long second;
    private int tracesThisSecond;
    private int stride = 1;

    /** For a thread's calls: the time in calls since each shape was last seen is found from this running sum. */
    private final Map<ShapeKey, Long> callNanosAtLastUse = new HashMap<>();

    private record ShapeKey(String name, CallShape shape) {}

    WorkloadAccumulator(Workload workload) {
        this.workload = workload;
    }

    void add(Trace trace, SpanNode root) {
        if (workload.kind() == Workload.Kind.THREAD) {
            addLooseCalls(trace);
            return;
        }
        durations.recordValue(Math.min(root.durationNanos(), MAX_NANOS));
        totalNanos += root.durationNanos();
        maxNanos = Math.max(maxNanos, root.durationNanos());
        long now = root.endNanos() / SECOND_NANOS;
        if (now != second || ++tracesThisSecond > EXAMINED_IN_A_SECOND * 2 * stride) {
            stride = now == second ? stride * 2 : Math.max(1, tracesThisSecond / EXAMINED_IN_A_SECOND);
            tracesThisSecond = now == second ? tracesThisSecond : 0;
            second = now;
        }
        // The id is random, so a pattern in the traffic cannot bias the choice.
        if (stride == 1 || Long.remainderUnsigned(root.id() * 0x9E3779B97F4A7C15L >>> 20, stride) == 0) {
            examine(trace, root);
        }
    }

    WorkloadStats snapshot() {
        return new WorkloadStats(
                workload,
                durations.getTotalCount(),
                totalNanos,
                Math.min(maxNanos, durations.getValueAtPercentile(50)),
                maxNanos,
                examined,
                examinedNanos,
                callNanos,
                calls.values().stream().map(CallAccumulator::snapshot).toList(),
                sequential,
                example == null ? null : example.get());
    }

    List<Long> histogram() {
        List<Long> pairs = new ArrayList<>();
        durations
                .recordedValues()
                .forEach(bar -> Collections.addAll(pairs, bar.getValueIteratedTo(), bar.getCountAtValueIteratedTo()));
        return pairs;
    }

    void restore(WorkloadStats saved, long[] histogram) {
        for (int i = 0; i + 1 < histogram.length; i += 2) {
            durations.recordValueWithCount(Math.min(histogram[i], MAX_NANOS), histogram[i + 1]);
        }
        totalNanos += saved.totalNanos();
        maxNanos = Math.max(maxNanos, saved.maxNanos());
        examined += saved.examined();
        examinedNanos += saved.examinedNanos();
        callNanos += saved.callNanos();
        for (CallStats call : saved.calls()) {
            ShapeKey key = new ShapeKey(call.name(), call.shape());
            if (calls.size() < MAX_SHAPES || calls.containsKey(key)) {
                calls.computeIfAbsent(key, absent -> new CallAccumulator(call)).restore(call);
            }
        }
        WorkloadStats.Sequential more = saved.sequential();
        if (more.traces() > 0) {
            sequential = new WorkloadStats.Sequential(
                    sequential.traces() + more.traces(),
                    sequential.savedNanos() + more.savedNanos(),
                    more.calls(),
                    more.site());
        }
        if (saved.example() != null) {
            example = new SoftReference<>(saved.example());
        }
    }

    private void examine(Trace trace, SpanNode root) {
        examined++;
        examinedNanos += root.durationNanos();
        example = new SoftReference<>(trace);
        List<CallWork> found = callsIn(trace);
        found.sort(Comparator.comparingLong(work -> work.span().startNanos()));
        long reached = root.startNanos();
        for (CallWork work : found) {
            SpanNode call = work.span();
            long until = Math.min(call.endNanos(), root.endNanos());
            callNanos += Math.max(0, until - Math.max(call.startNanos(), reached));
            reached = Math.max(reached, until);
            accumulator(work).add(trace, call);
        }
        addSequential(found);
    }

    private void addLooseCalls(Trace trace) {
        for (CallWork work : callsIn(trace)) {
            CallAccumulator accumulator = accumulator(work);
            accumulator.add(trace, work.span());
            long before = callNanos;
            callNanos += work.span().durationNanos();
            if (!CallWork.isTransactionStep(work.span())) {
                Long last = callNanosAtLastUse.put(new ShapeKey(work.span().name(), work.shape()), callNanos);
                accumulator.addToBurst(work, last == null ? 0 : before - last);
            }
        }
    }

    /** Reads of different addresses that did not overlap. A change may depend on what came before, and ends the run. */
    private void addSequential(List<CallWork> found) {
        List<CallWork> reads = new ArrayList<>();
        for (CallWork work : found) {
            SpanNode call = work.span();
            if (OutgoingCalls.isHttp(call.name())) {
                boolean overlaps = !reads.isEmpty()
                        && call.startNanos()
                                < reads.get(reads.size() - 1).span().endNanos();
                if (overlaps || !"GET".equals(call.fields().get("method"))) {
                    break;
                } else if (call.durationNanos() >= MIN_SEQUENTIAL_CALL_NANOS && call.status() == SpanNode.Status.OK) {
                    reads.add(work);
                }
            }
        }
        // Ten or more of one shape are an N+1.
        if (reads.size() >= 2
                && (reads.size() < Repeat.MIN_CALLS
                        || reads.stream().map(CallWork::shape).distinct().count() * Repeat.MIN_CALLS > reads.size())) {
            LongSummaryStatistics nanos = reads.stream()
                    .mapToLong(work -> work.span().durationNanos())
                    .summaryStatistics();
            sequential = new WorkloadStats.Sequential(
                    sequential.traces() + 1,
                    sequential.savedNanos() + nanos.getSum() - nanos.getMax(),
                    reads.stream().map(OutgoingCalls::describe).toList(),
                    reads.stream()
                            .map(work -> work.span().callSite())
                            .filter(site -> !site.isEmpty())
                            .findFirst()
                            .orElse(sequential.site()));
        }
    }

    /** The outermost calls that have ended. */
    private static List<CallWork> callsIn(Trace trace) {
        List<CallWork> found = new ArrayList<>();
        int callDepth = Integer.MAX_VALUE;
        for (SpanNode span : trace.spans().subList(0, Math.min(trace.size(), MAX_EXAMINED_SPANS))) {
            if (span.depth() <= callDepth) {
                boolean call = OutgoingCalls.isCall(span);
                callDepth = call ? span.depth() : Integer.MAX_VALUE;
                if (call && (span.status() == SpanNode.Status.OK || span.status() == SpanNode.Status.ERROR)) {
                    found.add(CallWork.alone(span));
                }
            }
        }
        return found;
    }

    /** When the table is full, the shape that has taken the least time makes room. */
    private CallAccumulator accumulator(CallWork work) {
        ShapeKey key = new ShapeKey(work.span().name(), work.shape());
        CallAccumulator known = calls.get(key);
        if (known == null) {
            if (calls.size() >= MAX_SHAPES) {
                ShapeKey least = Collections.min(
                                calls.entrySet(),
                                Comparator.comparingLong(each -> each.getValue().nanos()))
                        .getKey();
                calls.remove(least);
                callNanosAtLastUse.remove(least);
            }
            known = new CallAccumulator(work);
            calls.put(key, known);
        }
        return known;
    }
}
