package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.analysis.CallShape;
import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.QueueWaits;
import dev.telltale.internal.client.analysis.Repeat;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.RowAccumulator;
import dev.telltale.internal.client.stats.RowContents;
import dev.telltale.internal.client.stats.StatsTable;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers one {@link WorkloadStats}. */
final class WorkloadAccumulator implements BoundedGroups.Group<WorkloadAccumulator> {
    private static final int MAX_SHAPES = 100;

    private static final long MIN_SEQUENTIAL_CALL_NANOS = 5_000_000;

    private final Workload workload;
    private final RowAccumulator durations;
    private final StatementTable statements;
    private final TracePicker picker;
    private final Map<ShapeKey, CallAccumulator> calls = new HashMap<>();
    private final Map<String, Long> asyncWaitNanos = new HashMap<>();
    private String rootName = "";

    private long queries;
    private long examined;
    private long examinedNanos;
    private long callNanos;
    private WorkloadStats.Sequential sequential = WorkloadStats.Sequential.NONE;
    private @Nullable SoftReference<Trace> example;

    /** For a thread's calls: the time in calls since each shape was last seen is found from this running sum. */
    private final Map<ShapeKey, Long> callNanosAtLastUse = new HashMap<>();

    private record ShapeKey(String name, CallShape shape) {}

    WorkloadAccumulator(
            Workload workload, StatsTable clock, StatementTable statements, TracePicker.Allowance allowance) {
        this.workload = workload;
        this.durations = clock.unlisted(workload.name());
        this.statements = statements;
        this.picker = new TracePicker(allowance);
    }

    Workload workload() {
        return workload;
    }

    RowAccumulator durations() {
        return durations;
    }

    @Override
    public long weight() {
        return workload.kind() == Workload.Kind.THREAD ? callNanos : durations.totalNanos();
    }

    @Override
    public void absorb(WorkloadAccumulator other) {

        // A thread's calls are part of no request, so they would distort the figures of requests.
        if (other.workload.kind() != Workload.Kind.THREAD) {
            restore(other.snapshot(), other.durations.contents());
        }
    }

    /** @param spans a root, and then the spans below it in the order of {@link Trace#spans} */
    void add(Trace trace, List<SpanNode> spans) {
        SpanNode root = spans.get(0);
        if (workload.kind() == Workload.Kind.THREAD) {
            addLooseCalls(trace, spans);
            return;
        }
        rootName = root.name();
        durations.add(root.durationNanos(), root.status() == SpanNode.Status.ERROR);
        int standsFor = picker.pick(root, spans.size());
        if (standsFor > 0) {
            examine(trace, spans, standsFor);
        }
    }

    WorkloadStats snapshot() {
        return new WorkloadStats(
                workload,
                rootName,
                durations.row(),
                examined,
                examinedNanos,
                callNanos,
                queries,
                calls.values().stream().map(CallAccumulator::snapshot).toList(),
                sequential,
                Map.copyOf(asyncWaitNanos),
                example == null ? null : example.get());
    }

    /** The figures of the roots are taken from {@code roots}, and not from {@code saved}. */
    void restore(WorkloadStats saved, RowContents roots) {
        durations.addAll(roots);
        rootName = saved.rootName();
        queries += saved.queries();
        examined += saved.examined();
        examinedNanos += saved.examinedNanos();
        callNanos += saved.callNanos();
        for (CallStats call : saved.calls()) {
            ShapeKey key = new ShapeKey(call.name(), call.shape());
            if (calls.size() < MAX_SHAPES || calls.containsKey(key)) {
                calls.computeIfAbsent(key, absent -> new CallAccumulator(call)).restore(call);
            }
        }
        saved.asyncWaitNanos().forEach(this::addAsyncWait);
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

    private void examine(Trace trace, List<SpanNode> spans, int standsFor) {
        SpanNode root = spans.get(0);
        examined++;
        examinedNanos += root.durationNanos();
        example = new SoftReference<>(trace);
        List<CallWork> found = callsIn(spans);
        found.sort(Comparator.comparingLong(work -> work.span().startNanos()));
        long reached = root.startNanos();
        for (CallWork work : found) {
            SpanNode call = work.span();
            // A request that ends well without waiting for a call has spent no time on it.
            boolean leftBehind = call.endNanos() > root.endNanos()
                    && root.status() == SpanNode.Status.OK
                    && !call.thread().equals(root.thread());
            long until = leftBehind ? root.startNanos() : Math.min(call.endNanos(), root.endNanos());
            callNanos += Math.max(0, until - Math.max(call.startNanos(), reached));
            reached = Math.max(reached, until);
            accumulator(work).add(trace, call, Math.max(0, until - call.startNanos()));
            queries += work.sql() == null ? 0 : 1;
            statements.add(work, standsFor);
        }
        for (QueueWaits.Delay delay : QueueWaits.in(spans, found)) {
            callNanos += delay.nanos();
            accumulator(CallWork.alone(delay.span())).add(trace, delay.span(), delay.nanos());
        }
        // Calls that outlive their request do not make it slower.
        found.removeIf(work -> work.span().endNanos() > root.endNanos());
        addSequential(found);
        for (SpanNode span : spans) {
            addAsyncWait(span.name(), span.asyncWaitNanos());
        }
    }

    private void addAsyncWait(String spanName, long nanos) {
        if (nanos > 0 && (asyncWaitNanos.size() < MAX_SHAPES || asyncWaitNanos.containsKey(spanName))) {
            asyncWaitNanos.merge(spanName, nanos, Long::sum);
        }
    }

    private void addLooseCalls(Trace trace, List<SpanNode> spans) {
        for (CallWork work : callsIn(spans)) {
            CallAccumulator accumulator = accumulator(work);
            accumulator.add(trace, work.span());
            statements.add(work, 1);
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
    static List<CallWork> callsIn(List<SpanNode> spans) {
        List<CallWork> found = new ArrayList<>();
        int callDepth = Integer.MAX_VALUE;
        for (SpanNode span : spans) {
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
