package dev.telltale.internal.client.model;

import dev.telltale.internal.client.analysis.CallWork;
import dev.telltale.internal.client.analysis.OutgoingCalls;
import dev.telltale.internal.client.analysis.TraceSelection;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.ProfileEntry;
import dev.telltale.internal.client.profile.RouteRow;
import dev.telltale.internal.client.profile.SampleTable;
import dev.telltale.internal.client.profile.TimeShares;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadTable;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.BoundedGroups;
import dev.telltale.internal.client.stats.RowAccumulator;
import dev.telltale.internal.client.stats.StatsTable;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.RecordKind;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Groups what passes a filter while this listens to a model. The number of groups is bounded. It is thread-safe. */
public final class GroupWindow implements StreamListener {
    /** The key that groups by request or job. */
    public static final String ROUTE = "route";

    /** The key that groups by the shape of a statement. */
    public static final String SQL = "sql";

    private static final int MAX_VALUE_CHARS = 200;

    private final String key;
    private final Predicate<String> names;
    private final Filter filter;
    private final StatsTable clock = new StatsTable();
    private final WorkloadTable workloads = new WorkloadTable();
    private final SampleTable samples = new SampleTable();

    /** For any other key. These come from events, which include plain ones and need no finished trace. */
    private final BoundedGroups<Value, Series> values = new BoundedGroups<>(
            new Value("", BoundedGroups.OTHER), value -> new Series(value, clock.unlisted(value.text)));

    private long unjudged;

    private record Value(String name, String text) {
        Workload workload() {
            return new Workload(Workload.Kind.SPAN, name + " " + text);
        }
    }

    private record Series(Value value, RowAccumulator events) implements BoundedGroups.Group<Series> {
        /** Plain events may have no duration. */
        @Override
        public long weight() {
            return events.totalNanos() + events.count();
        }

        @Override
        public void absorb(Series other) {
            events.addAll(other.events.contents());
        }
    }

    /** @param names the span prefixes and plain events to count. With {@link #SQL}, the statements in such spans count too */
    public GroupWindow(String key, Predicate<String> names, Filter filter) {
        this.key = key;
        this.names = names;
        this.filter = filter;
    }

    /** Whether the model itself keeps the groups of this key, although only without a filter. */
    public static boolean isKeptByModel(String key) {
        return key.equals(ROUTE) || key.equals(SQL);
    }

    /** In no order. */
    public synchronized List<GroupRow> rows() {
        Profile profile = samples.snapshot(workloads);
        if (isKeptByModel(key)) {
            return key.equals(SQL) ? GroupRow.statements(profile) : GroupRow.routes(RouteRow.all(profile));
        }
        Map<Workload, RouteRow> times =
                RouteRow.all(profile).stream().collect(Collectors.toMap(RouteRow::workload, row -> row));
        return values.all()
                .map(series -> {
                    RouteRow time = times.get(series.value.workload());
                    return new GroupRow(
                            series.value.name,
                            series.events.row(),
                            false,
                            time == null ? 0 : time.queriesPerRequest(),
                            time == null ? TimeShares.NONE : time.time(),
                            List.of());
                })
                .toList();
    }

    public synchronized long elapsedNanos() {
        return clock.elapsedNanos();
    }

    /** Spans and events that came as a count only, and so are in no group. */
    public synchronized long unjudged() {
        return unjudged;
    }

    @Override
    public boolean wants(String name) {
        return names.test(name) || names.test(Names.prefix(name));
    }

    @Override
    public synchronized void event(EventRecord event) {
        if (isKeptByModel(key) || (event.kind() == RecordKind.START && !event.isTentative())) {
            return;
        }
        Object value = event.field(key);
        if (value != null && filter.test(event)) {
            String name = event.kind().isEnding() ? Names.prefix(event.name()) : event.name();
            values.groupFor(value(name, value), Math.max(0, event.durationNanos()) + 1)
                    .events
                    .add(event.durationNanos(), event.kind() == RecordKind.EXCEPTION);
        }
    }

    @Override
    public synchronized void trace(Trace trace) {
        if (key.equals(ROUTE)) {
            addRoutes(trace);
        } else if (key.equals(SQL)) {
            addStatements(trace);
        } else {
            addValues(trace);
        }
    }

    @Override
    public synchronized void dropped(String name, boolean ofSpan, long count) {
        unjudged += (ofSpan ? !name.endsWith(Names.START) : !isKeptByModel(key)) ? count : 0;
    }

    @Override
    public synchronized void tick(long timeNanos) {
        clock.advance(timeNanos);
        workloads.advance(timeNanos);
    }

    private void addRoutes(Trace trace) {
        for (int index : TraceSelection.byName(names, filter).in(trace)) {
            add(trace, index, Workload.of(Workload.rootOf(trace.spans().get(index))));
        }
    }

    private void addStatements(Trace trace) {
        for (int index : TraceSelection.byName(names, Filter.ALL).in(trace)) {
            if (filter == Filter.ALL) {
                workloads.add(
                        trace, index, Workload.of(Workload.rootOf(trace.spans().get(index))));
                continue;
            }
            for (SpanNode span : trace.subtree(index)) {
                if (OutgoingCalls.isCall(span)
                        && span.status() != SpanNode.Status.RUNNING
                        && TraceSelection.passesInItsRequest(span, filter)) {
                    workloads.statements().add(CallWork.alone(span), 1);
                }
            }
        }
    }

    private void addValues(Trace trace) {
        List<SpanNode> spans = trace.spans();
        for (int index = 0; index < spans.size(); index++) {
            SpanNode span = spans.get(index);
            Object value = names.test(span.name()) ? span.field(key) : null;
            // A span inside another of its group is part of that one's time already.
            SpanNode parent = span.parent();
            boolean nested = value != null
                    && parent != null
                    && parent.name().equals(span.name())
                    && value.equals(parent.field(key));
            if (value != null && !nested && filter.test(span)) {
                add(trace, index, value(span.name(), value).workload());
            }
        }
    }

    private void add(Trace trace, int index, Workload workload) {
        workloads.add(trace, index, workload);
        for (ProfileEntry entry : Profile.entriesOf(trace.subtree(index))) {
            samples.store(new ProfileEntry(
                    workload, entry.spans(), entry.inCall(), entry.sample(), entry.firstNanos(), entry.lastNanos()));
        }
    }

    private static Value value(String name, Object value) {
        String text = value instanceof String plain ? plain : Json.write(value);
        return new Value(name, text.substring(0, Math.min(text.length(), MAX_VALUE_CHARS)));
    }
}
