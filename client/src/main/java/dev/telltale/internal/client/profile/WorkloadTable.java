package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.RowContents;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sorts finished traces into workloads, and their queries into statements. It is not thread-safe. */
public final class WorkloadTable {

    private static final int MAX_ROOT_NAMES = 20_000;

    /** Reading a root's fields costs more than the rest of a small trace, so a name with no route is seldom read. */
    private static final int FIRST_READS = 16;

    private static final int READ_EVERY = 256;

    private final StatsTable clock = new StatsTable();
    private final StatementTable statements = new StatementTable(clock);
    private final TracePicker.Allowance allowance = new TracePicker.Allowance();
    private final BoundedGroups<Workload, WorkloadAccumulator> workloads = new BoundedGroups<>(
            Workload.OTHER, workload -> new WorkloadAccumulator(workload, clock, statements, allowance));
    private final Map<String, RootName> rootNames = new HashMap<>();

    /** What is known of the roots with one name. */
    private static final class RootName {
        long traces;
        boolean varies;

        @Nullable
        Workload only;
    }

    /** Moves the clock of the rates on to a time since 1970. */
    public void advance(long timeNanos) {
        clock.advance(timeNanos);
    }

    /** Counts a finished trace. Returns the route whose row has counted the trace; empty if there is none. */
    public String add(Trace trace) {
        List<SpanNode> spans = trace.spans();
        for (int i = 1; i < spans.size(); i++) {
            if (spans.get(i).hasRemoteParent()) {
                add(trace, i, Workload.of(spans.get(i)));
            }
        }
        SpanNode root = trace.root();
        if (!hasEnded(root)) {
            WorkloadAccumulator.callsIn(spans).forEach(work -> statements.add(work, 1));
            return "";
        }
        WorkloadAccumulator accumulator = accumulatorOf(root);
        accumulator.add(trace, spans);
        return accumulator.workload().kind() == Workload.Kind.ROUTE
                ? accumulator.workload().name()
                : "";
    }

    /** Counts the span at an index of {@link Trace#spans} as one request of a workload. */
    public void add(Trace trace, int index, Workload workload) {
        SpanNode span = trace.spans().get(index);
        if (hasEnded(span)) {
            workloads.groupFor(workload, span.durationNanos()).add(trace, trace.subtree(index));
        }
    }

    public StatementTable statements() {
        return statements;
    }

    public List<WorkloadStats> snapshot() {
        return workloads.all().map(WorkloadAccumulator::snapshot).toList();
    }

    public Optional<RowHistory> detail(Workload workload) {
        return workloads.find(workload).map(each -> each.durations().detail());
    }

    /** The figures of each workload's roots, for saving. */
    public Map<Workload, RowContents> contents() {
        return workloads
                .all()
                .collect(Collectors.toMap(
                        WorkloadAccumulator::workload, each -> each.durations().contents()));
    }

    /** Adds the figures of a saved recording, with their entry from {@link #contents}. */
    public void restore(WorkloadStats saved, RowContents roots) {
        workloads.groupFor(saved.workload(), roots.totalNanos()).restore(saved, roots);
    }

    private WorkloadAccumulator accumulatorOf(SpanNode root) {
        RootName name = rootNames.get(root.name());
        if (name == null) {
            name = new RootName();
            if (rootNames.size() < MAX_ROOT_NAMES) {
                rootNames.put(root.name(), name);
            }
        }
        Workload workload = name.only;
        if (workload == null || name.varies || ++name.traces < FIRST_READS || name.traces % READ_EVERY == 0) {
            workload = Workload.of(root);
            name.varies |= workload.kind() != Workload.Kind.SPAN;
            name.only = workload;
        }
        return workloads.groupFor(workload, root.durationNanos());
    }

    private static boolean hasEnded(SpanNode span) {
        return span.status() == SpanNode.Status.OK || span.status() == SpanNode.Status.ERROR;
    }
}
