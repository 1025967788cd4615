package dev.telltale.internal.client.compare;

import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.recording.CallPath;
import dev.telltale.internal.client.span.MemoryBudget;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.HashMap;
import java.util.Map;

/** All that a comparison needs of one run. It does not change, and does not keep the model alive. */
public final class RunSummary {
    private final Map<String, SpanFigures> spans;
    private final Map<Workload, MethodSamples> workloads;
    private final MethodSamples.Sum allSamples;
    private final long sampledNanos;

    private RunSummary(Map<String, SpanFigures> spans, Profile profile) {
        this.spans = spans;
        this.workloads = MethodSamples.of(profile);
        this.allSamples = workloads.values().stream()
                .map(MethodSamples::all)
                .reduce(MethodSamples.Sum.NONE, MethodSamples.Sum::plus);
        this.sampledNanos = profile.usage().sampledNanos();
    }

    public static RunSummary of(Model model) {
        Map<String, Long> selfNanos = new HashMap<>();
        Map<String, Long> calls = new HashMap<>();
        for (CallPath path : CallPath.inOrder(model.merged())) {
            selfNanos.merge(path.node().name(), path.node().selfNanos(), Long::sum);
            calls.merge(path.node().name(), path.node().count(), Long::sum);
        }
        Map<String, SpanFigures> spans = new HashMap<>();
        for (StatsRow row : model.rows()) {
            if (row.span() && row.count() > 0) {
                long inTraces = calls.getOrDefault(row.name(), 0L);
                long self = inTraces == 0 ? -1 : selfNanos.getOrDefault(row.name(), 0L) / inTraces;
                spans.put(row.name(), new SpanFigures(row.count(), row.errors(), row.p50Nanos(), row.p99Nanos(), self));
            }
        }
        return new RunSummary(Map.copyOf(spans), model.profile());
    }

    /** A model to read a recording into for {@link #of}. It retains no traces. */
    public static Model newModel() {
        return new Model(new MemoryBudget(MemoryBudget.forHeap().assembling(), 0));
    }

    public Map<String, SpanFigures> spans() {
        return spans;
    }

    public boolean hasSamples() {
        return allSamples.samples() > 0;
    }

    Map<Workload, MethodSamples> workloads() {
        return workloads;
    }

    MethodSamples.Sum allSamples() {
        return allSamples;
    }

    long sampledNanos() {
        return sampledNanos;
    }
}
