package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.model.HandlerRow;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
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

/** The answer to every question that a view can ask, taken at a pause. Taking it blocks; any thread may read it. */
final class PausedModelReader implements ModelReader {
    /** The charts of a row take 7 KB, and there may be 50,000 rows. */
    private static final int MAX_DETAILS = 1_000;

    private final LiveModelReader present;
    private final List<EventRecord> recentEvents;
    private final List<Trace> traces;
    private final Map<NavigationTarget.Figures, StatsRow> rows = new HashMap<>();
    private final Map<String, NameInfo> names = new LinkedHashMap<>();
    private final List<PrefixInfo> prefixes;
    private final MergedTree.Node merged;
    private final List<HandlerRow> handlers;
    private final Map<String, Map<ProgramRun, Message>> states = new HashMap<>();
    private final Map<NavigationTarget.Figures, RowHistory> details = new HashMap<>();

    /** A trace is listed only a little after its last event, so those of the newest events need a second look. */
    private final CompletableFuture<List<Trace>> finishing;

    PausedModelReader(LiveModelReader present) {
        this.present = present;
        recentEvents = present.recentEvents();
        traces = present.traces();
        present.rows().forEach(row -> rows.put(key(row), row));
        present.names().forEach(name -> names.put(name.name(), name));
        prefixes = present.prefixes();
        merged = present.merged();
        handlers = present.handlers();
        present.model()
                .topics()
                .forEach(topic -> states.put(topic, present.model().state(topic)));
        long lastNanos = present.model().totals().nowNanos();
        finishing = CompletableFuture.supplyAsync(
                () -> present.model().traces().stream()
                        .filter(trace -> trace.root().startNanos() <= lastNanos)
                        .toList(),
                CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS));
        rows().stream()
                .filter(row -> row.count() > 0)
                .sorted(StatsRow.HEAVIEST_FIRST)
                .limit(MAX_DETAILS)
                .forEach(row -> present.detail(row.name(), row.span()).ifPresent(this::keep));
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
        return Stream.concat(traces.stream(), finishing.getNow(List.of()).stream())
                .filter(trace -> trace.find(spanId).isPresent())
                .findFirst()
                .or(() -> present.traceOf(spanId));
    }

    @Override
    public MergedTree.Node merged() {
        return merged;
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

    /** The model moves on between questions, and a row must agree with its charts. */
    private void keep(RowHistory detail) {
        details.put(key(detail.row()), detail);
        rows.put(key(detail.row()), detail.row());
    }

    private static NavigationTarget.Figures key(StatsRow row) {
        return new NavigationTarget.Figures(row.name(), row.span());
    }
}
