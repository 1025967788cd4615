package dev.telltale.internal.client.profile;

import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sorts finished traces into workloads. It is not thread-safe. */
public final class WorkloadTable {
    private static final int MAX_WORKLOADS = 500;
    private static final int MAX_ROOT_NAMES = 20_000;

    /** Reading a root's fields costs more than the rest of a small trace, so a name with no route is seldom read. */
    private static final int FIRST_READS = 16;

    private static final int READ_EVERY = 256;

    private final Map<Workload, WorkloadAccumulator> workloads = new HashMap<>();
    private final Map<String, RootName> rootNames = new HashMap<>();

    /** What is known of the roots with one name. */
    private static final class RootName {
        long traces;
        boolean varies;

        @Nullable
        WorkloadAccumulator only;
    }

    public void add(Trace trace) {
        SpanNode root = trace.root();
        if (root.status() != SpanNode.Status.OK && root.status() != SpanNode.Status.ERROR) {
            return;
        }
        RootName name = rootNames.get(root.name());
        if (name == null) {
            name = new RootName();
            if (rootNames.size() < MAX_ROOT_NAMES) {
                rootNames.put(root.name(), name);
            }
        }
        WorkloadAccumulator accumulator = name.only;
        if (accumulator == null || name.varies || ++name.traces < FIRST_READS || name.traces % READ_EVERY == 0) {
            Workload workload = Workload.of(root);
            accumulator = accumulator(workload);
            name.varies |= workload.kind() != Workload.Kind.SPAN;
            name.only = accumulator;
        }
        accumulator.add(trace, root);
    }

    public List<WorkloadStats> snapshot() {
        return workloads.values().stream().map(WorkloadAccumulator::snapshot).toList();
    }

    /** The histogram of each workload's durations, as pairs of a duration and a count. */
    public Map<Workload, List<Long>> histograms() {
        Map<Workload, List<Long>> histograms = new HashMap<>();
        workloads.forEach((workload, accumulator) -> histograms.put(workload, accumulator.histogram()));
        return histograms;
    }

    /** Adds the figures of a saved recording, with their entry from {@link #histograms}. */
    public void restore(WorkloadStats saved, long[] histogram) {
        accumulator(saved.workload()).restore(saved, histogram);
    }

    private WorkloadAccumulator accumulator(Workload workload) {
        boolean fits = workloads.size() < MAX_WORKLOADS || workloads.containsKey(workload);
        return workloads.computeIfAbsent(fits ? workload : Workload.OTHER, WorkloadAccumulator::new);
    }
}
