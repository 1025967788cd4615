package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.request.StateTopic;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the current state of the model. */
record LiveModelReader(Model model) implements ModelReader {
    private static final int MAX_RUNNING = 200;

    @Override
    public List<StatsRow> rows() {
        return model.rows();
    }

    @Override
    public Optional<RowHistory> detail(String name, boolean span) {
        return model.detail(name, span);
    }

    @Override
    public Optional<RowHistory> detail(Workload workload) {
        return model.detail(workload);
    }

    @Override
    public Optional<RowHistory> statementDetail(long key) {
        return model.statementDetail(key);
    }

    @Override
    public long ungroupedSpans() {
        return model.ungroupedSpans();
    }

    @Override
    public List<NameInfo> names() {
        return model.names();
    }

    @Override
    public Optional<NameInfo> name(String name) {
        return model.name(name);
    }

    @Override
    public List<PrefixInfo> prefixes() {
        return model.prefixes();
    }

    /** Removes duplicates, because a trace that ends between the two reads is in both lists. */
    @Override
    public List<Trace> traces() {
        List<Trace> running = model.runningTraces(MAX_RUNNING);
        List<Trace> traces = new ArrayList<>(model.traces());
        Set<Long> finished = new HashSet<>();
        traces.forEach(trace -> finished.add(trace.root().id()));
        running.stream().filter(trace -> !finished.contains(trace.root().id())).forEach(traces::add);
        return traces;
    }

    @Override
    public Optional<Trace> traceOf(long spanId) {
        return model.traceOf(spanId);
    }

    @Override
    public MergedTree.Node merged() {
        return model.merged();
    }

    @Override
    public MergedTree.Node mergedBySubject() {
        return model.mergedBySubject();
    }

    @Override
    public Profile profile() {
        return model.profile();
    }

    @Override
    public List<EventRecord> recentEvents() {
        return model.recentEvents();
    }

    @Override
    public <T> Map<ProgramRun, T> state(StateTopic<T> topic) {
        return topic.in(model);
    }

    @Override
    public List<HandlerRow> handlers() {
        return model.handlers();
    }
}
