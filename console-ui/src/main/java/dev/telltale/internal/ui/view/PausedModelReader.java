package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.StatementStats;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadStats;
import dev.telltale.internal.client.request.StateTopic;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.Message;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A copy of the model's state at a pause. The constructor blocks. Any thread may read it. */
final class PausedModelReader implements ModelReader {
    /** The charts of a row take 7 KB, and there may be 50,000 rows. */
    private static final int MAX_DETAILS = 1_000;

    private final LiveModelReader live;
    private final List<EventRecord> recentEvents;
    private final List<Trace> traces;
    private final Map<NavigationTarget.Figures, StatsRow> rows = new HashMap<>();
    private final Map<String, NameInfo> names = new LinkedHashMap<>();
    private final List<PrefixInfo> prefixes;
    private final MergedTree.Node merged;
    private final MergedTree.Node mergedBySubject;
    private final Profile profile;
    private final List<HandlerRow> handlers;
    private final Map<String, Map<ProgramRun, Message>> states = new HashMap<>();
    private final Map<NavigationTarget.Figures, RowHistory> details = new HashMap<>();
    private final Map<Workload, RowHistory> workloadDetails = new HashMap<>();
    private final Map<Long, RowHistory> statementDetails = new HashMap<>();
    private final long ungroupedSpans;

    /** The model lists a trace shortly after its last event, so the newest traces are read again a second later. */
    private final CompletableFuture<List<Trace>> lateTraces;

    PausedModelReader(LiveModelReader live) {
        this.live = live;
        recentEvents = live.recentEvents();
        traces = live.traces();
        live.rows().forEach(row -> rows.put(key(row), row));
        live.names().forEach(name -> names.put(name.name(), name));
        prefixes = live.prefixes();
        merged = live.merged();
        mergedBySubject = live.mergedBySubject();
        profile = live.profile();
        for (WorkloadStats stats : profile.workloads()) {
            live.detail(stats.workload()).ifPresent(detail -> workloadDetails.put(stats.workload(), detail));
        }
        for (StatementStats stats : profile.statements()) {
            live.statementDetail(stats.key()).ifPresent(detail -> statementDetails.put(stats.key(), detail));
        }
        ungroupedSpans = live.ungroupedSpans();
        handlers = live.handlers();
        live.model().topics().forEach(topic -> states.put(topic, live.model().state(topic)));
        long lastNanos = live.model().totals().nowNanos();
        lateTraces = CompletableFuture.supplyAsync(
                () -> live.model().traces().stream()
                        .filter(trace -> trace.root().startNanos() <= lastNanos)
                        .toList(),
                CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS));
        rows().stream()
                .filter(row -> row.count() > 0)
                .sorted(StatsRow.HEAVIEST_FIRST)
                .limit(MAX_DETAILS)
                .forEach(row -> live.detail(row.name(), row.span()).ifPresent(this::storeDetail));
    }

    @Override
    public List<StatsRow> rows() {
        return List.copyOf(rows.values());
    }

    @Override
    public Optional<RowHistory> detail(String name, boolean span) {
        return Optional.ofNullable(details.get(new NavigationTarget.Figures(name, span)));
    }

    @Override
    public Optional<RowHistory> detail(Workload workload) {
        return Optional.ofNullable(workloadDetails.get(workload));
    }

    @Override
    public Optional<RowHistory> statementDetail(long key) {
        return Optional.ofNullable(statementDetails.get(key));
    }

    @Override
    public long ungroupedSpans() {
        return ungroupedSpans;
    }

    @Override
    public List<NameInfo> names() {
        return List.copyOf(names.values());
    }

    @Override
    public Optional<NameInfo> name(String name) {
        return Optional.ofNullable(names.get(name));
    }

    @Override
    public List<PrefixInfo> prefixes() {
        return prefixes;
    }

    @Override
    public List<Trace> traces() {
        return traces;
    }

    @Override
    public Optional<Trace> traceOf(long spanId) {
        return Stream.concat(traces.stream(), lateTraces.getNow(List.of()).stream())
                .filter(trace -> trace.find(spanId).isPresent())
                .findFirst()
                .or(() -> live.traceOf(spanId));
    }

    @Override
    public MergedTree.Node merged() {
        return merged;
    }

    @Override
    public MergedTree.Node mergedBySubject() {
        return mergedBySubject;
    }

    @Override
    public Profile profile() {
        return profile;
    }

    @Override
    public List<EventRecord> recentEvents() {
        return recentEvents;
    }

    @Override
    public <T> Map<ProgramRun, T> state(StateTopic<T> topic) {
        return topic.read(states.getOrDefault(topic.name(), Map.of()));
    }

    @Override
    public List<HandlerRow> handlers() {
        return handlers;
    }

    /** Stores the row together with its charts, so that they agree although the model changes between reads. */
    private void storeDetail(RowHistory detail) {
        details.put(key(detail.row()), detail);
        rows.put(key(detail.row()), detail.row());
    }

    private static NavigationTarget.Figures key(StatsRow row) {
        return new NavigationTarget.Figures(row.name(), row.span());
    }
}
