package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.feed.ClientException;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.ModelPersistence;
import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.model.PrefixInfo;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.client.model.StreamTotals;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadTable;
import dev.telltale.internal.client.span.MemoryBudget;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.SpanNode;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.RowContents;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.protocol.DropCounts;
import dev.telltale.internal.protocol.Frame;
import dev.telltale.internal.protocol.Message;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.RecordKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What a model holds at one moment. As a recording it has the retained traces and events in full, and summaries of all
 * others, so it opens with the same counts, the same profile and very nearly the same percentiles.
 */
public final class ModelSnapshot {
    private static final int MAX_RUNNING = 10_000;
    private static final long TICK_NANOS = 50_000_000;
    private static final long SECOND_NANOS = 1_000_000_000;

    private final StreamTotals totals;
    private final List<ProgramRun> sources;
    private final Map<String, NameInfo> names = new LinkedHashMap<>();
    private final List<PrefixInfo> prefixes;
    private final List<RowHistory> details;
    private final List<Trace> finished;
    private final List<Trace> running;

    /** The finished traces, and those that the profile has as examples although they are no longer retained. */
    private final List<Trace> saved;

    private final Profile profile;
    private final Map<Workload, RowContents> workloads;
    private final Map<Long, RowContents> statements;
    private final List<EventRecord> recent;
    private final List<Map<ProgramRun, Message>> state;
    private final Map<String, Object> paths;

    /** Something to write, at its time. */
    private sealed interface Item {
        long timeNanos();
    }

    private record Edge(long timeNanos, Trace trace, SpanNode span, boolean start) implements Item {}

    private record Stacks(long timeNanos, SpanNode span) implements Item {}

    private record Plain(long timeNanos, EventRecord event) implements Item {}

    private record Summary(long timeNanos, UnretainedEvents.Part part) implements Item {}

    private ModelSnapshot(Model model) {
        totals = model.totals();
        sources = model.sources();
        model.names().forEach(name -> names.put(name.name(), name));
        prefixes = model.prefixes();
        details = model.rows().stream()
                .flatMap(row -> row.count() == 0 ? Stream.empty() : model.detail(row.name(), row.span()).stream())
                .toList();
        finished = model.traces();
        running = model.runningTraces(MAX_RUNNING);
        recent = model.recentEvents();
        state = Encoders.stateOf(model);

        profile = model.profile();
        workloads = ModelPersistence.readWorkloads(model, WorkloadTable::contents);
        statements = ModelPersistence.readWorkloads(
                model, table -> table.statements().contents());
        saved = Stream.concat(finished.stream(), ProfileWriter.examples(profile))
                .distinct()
                .toList();
        MergedTree retained = new MergedTree();
        saved.forEach(retained::add);
        paths = SavedPaths.of(model.merged(), retained.snapshot());
    }

    public static ModelSnapshot of(Model model) {
        return ModelPersistence.atOneMoment(model, () -> new ModelSnapshot(model));
    }

    /**
     * Writes a recording. It may take seconds, so a user interface calls it from a background thread.
     *
     * @param overwrite whether the user has agreed to replace a file of this name
     */
    public void save(Path file, boolean overwrite) throws ClientException {
        if (sources.isEmpty()) {
            throw new ClientException("There is nothing to save yet. Connect to a program first.");
        }
        try (NewFile out = NewFile.create(file, overwrite)) {
            try {
                RecordingWriter writer = new RecordingWriter(out.stream());
                write(writer, true);
                writer.finish();
                out.keep();
            } catch (IOException e) {
                throw out.explain(e);
            }
        }
    }

    /** Passes the retained traces and events to a listener, as if they were happening again. */
    public void replay(StreamListener listener) throws IOException {
        Model again = new Model(new MemoryBudget(MemoryBudget.forHeap().assembling(), 0));
        again.addListener(listener);
        try (ModelSink sink = new ModelSink(again, () -> false)) {
            write(sink, false);
        }
    }

    private void write(FrameSink sink, boolean summaries) throws IOException {
        if (sources.isEmpty()) {
            return;
        }
        Encoders encoders = new Encoders(sink, name -> Optional.ofNullable(names.get(name)));
        // Figures are kept by name, not by program, so the first program carries them all.
        StreamEncoder first = encoders.of(sources.get(0));
        for (String name : names.keySet()) {
            first.nameId(name);
        }
        for (ProgramRun source : sources) {
            encoders.of(source);
        }
        if (summaries) {
            for (ProgramRun source : programs()) {
                ProfileWriter.announce(encoders.of(source));
            }
            new ProfileWriter(first).write(profile, workloads, statements);
        }
        encoders.state(state);
        if (!paths.isEmpty()) {
            first.send(Frame.json(Frame.STATE, Map.of("topic", SavedPaths.TOPIC, "value", paths)));
        }
        encoders.tick(totals.sinceNanos());
        for (Item item : items(summaries)) {
            long elapsed = Math.min(item.timeNanos(), totals.nowNanos()) - totals.sinceNanos();
            long tick = totals.sinceNanos() + elapsed - Math.floorMod(elapsed, TICK_NANOS);
            if (tick > encoders.nowNanos()) {
                encoders.tick(tick);
            }
            if (item instanceof Edge edge && edge.start) {
                encoders.of(edge.span.source()).start(edge.trace, edge.span);
            } else if (item instanceof Edge edge) {
                encoders.of(edge.span.source()).end(edge.trace, edge.span);
            } else if (item instanceof Stacks stacks) {
                encoders.of(stacks.span.source()).stacks(stacks.span);
            } else if (item instanceof Plain plain) {
                encoders.of(plain.event.source()).event(plain.event);
            } else if (item instanceof Summary summary) {
                write(first, summary.part);
            }
        }
        encoders.tick(totals.nowNanos());
    }

    /** Includes earlier runs of a restarted program, which the model no longer lists but still has traces of. */
    private Set<ProgramRun> programs() {
        Set<ProgramRun> programs = new LinkedHashSet<>(sources);
        Stream.concat(saved.stream(), running.stream())
                .forEach(trace -> trace.spans().forEach(span -> programs.add(span.source())));
        return programs;
    }

    private static void write(StreamEncoder encoder, UnretainedEvents.Part part) throws IOException {
        if (part.count() > 0) {
            encoder.send(Frame.json(
                    FrameSink.SUMMARY,
                    Map.of("name", part.name(), "count", part.count(), "durations", part.durations())));
        }
        if (part.dropped() > 0) {
            DropCounts drops = new DropCounts();
            drops.add(encoder.nameId(part.name()), part.dropped());
            encoder.send(drops.takeFrame());
        }
    }

    /** In order of time. */
    private List<Item> items(boolean summaries) {
        Map<String, UnretainedEvents> unretained = unretained();
        List<Item> items = new ArrayList<>();
        Set<EventRecord> plain = Collections.newSetFromMap(new IdentityHashMap<>());
        Consumer<EventRecord> addPlain = event -> {
            UnretainedEvents row = unretained.get(event.name());
            if (event.kind() == RecordKind.EVENT
                    && row != null
                    && plain.add(event)
                    && row.written(event.name(), event.timeNanos(), event.durationNanos())) {
                items.add(new Plain(event.timeNanos(), event));
            }
        };
        for (List<Trace> traces : List.of(summaries ? saved : finished, running)) {
            for (Trace trace : traces) {
                for (SpanNode span : trace.spans()) {
                    // The copy of a running tree does not say which starts were seen.
                    addEdges(
                            trace,
                            span,
                            span.sawStart() || !trace.root().sawStart() && trace.running(),
                            unretained,
                            items);
                    span.marks().forEach(addPlain);
                }
            }
        }
        recent.forEach(addPlain);
        names.values().stream()
                .flatMap(name -> Stream.ofNullable(name.latest()))
                .forEach(addPlain);
        if (summaries) {
            addSummaries(new LinkedHashSet<>(unretained.values()), items);
        }
        items.sort(Comparator.comparingLong(Item::timeNanos));
        return items;
    }

    private static void addEdges(
            Trace trace, SpanNode span, boolean started, Map<String, UnretainedEvents> unretained, List<Item> items) {
        int before = items.size();
        String start = span.name() + Names.START;
        UnretainedEvents row = unretained.get(start);
        if (started && row != null && row.written(start, span.startNanos(), -1)) {
            items.add(new Edge(span.startNanos(), trace, span, true));
        }
        String ending = StreamEncoder.endingName(span);
        row = unretained.get(ending);
        if (StreamEncoder.hasEnded(span) && row != null && row.written(ending, span.endNanos(), span.durationNanos())) {
            items.add(new Edge(span.endNanos(), trace, span, false));
        }
        if (items.size() > before && StreamEncoder.hasStacks(span)) {
            items.add(new Stacks(StreamEncoder.stacksTimeNanos(span), span));
        }
    }

    private void addSummaries(Set<UnretainedEvents> rows, List<Item> items) {
        long seconds = (totals.nowNanos() - totals.sinceNanos()) / SECOND_NANOS;
        long forgotten =
                seconds - (details.isEmpty() ? 0 : details.get(0).seconds().size());
        double share = Math.min(
                1,
                0.99
                        * ModelSink.MAX_SUMMARY_DURATIONS
                        / Math.max(
                                1,
                                rows.stream()
                                        .mapToLong(UnretainedEvents::durations)
                                        .sum()));
        for (UnretainedEvents row : rows) {
            for (UnretainedEvents.Part part : row.parts(forgotten == 0, share)) {
                long second = part.slot() == 0 ? 0 : forgotten + part.slot() - 1;
                items.add(new Summary(totals.sinceNanos() + second * SECOND_NANOS, part));
            }
        }
    }

    /** By event name. The names of a span share one. */
    private Map<String, UnretainedEvents> unretained() {
        Map<String, RowHistory> spans = new HashMap<>();
        Map<String, RowHistory> events = new HashMap<>();
        details.forEach(detail ->
                (detail.row().span() ? spans : events).put(detail.row().name(), detail));
        Map<String, UnretainedEvents> byName = new LinkedHashMap<>();
        for (PrefixInfo prefix : prefixes) {
            UnretainedEvents row = new UnretainedEvents(
                    Objects.requireNonNullElseGet(spans.get(prefix.prefix()), () -> blank(prefix.prefix(), true)));
            prefix.events().forEach(name -> byName.put(name, row));
        }
        for (NameInfo name : names.values()) {
            if (name.count() > 0) {
                byName.computeIfAbsent(
                                name.name(),
                                key -> new UnretainedEvents(
                                        Objects.requireNonNullElseGet(events.get(key), () -> blank(key, false))))
                        .include(name);
            }
        }
        return byName;
    }

    private static RowHistory blank(String name, boolean span) {
        return new RowHistory(
                new StatsRow(name, span, 0, 0, 0, 0, 0, -1, -1, -1, -1, new long[0]), List.of(), List.of());
    }
}
