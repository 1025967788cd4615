package dev.telltale.internal.client.model;

import dev.telltale.internal.client.analysis.Shapes;
import dev.telltale.internal.client.analysis.SpanLabels;
import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.profile.Profile;
import dev.telltale.internal.client.profile.SampleTable;
import dev.telltale.internal.client.profile.Workload;
import dev.telltale.internal.client.profile.WorkloadTable;
import dev.telltale.internal.client.span.MemoryBudget;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Retention;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.span.TraceAssembler;
import dev.telltale.internal.client.stats.RowAccumulator;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.client.stats.StatsTable;
import dev.telltale.internal.protocol.Message;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Everything that a console knows, in bounded memory. Any number of programs and recordings feed it, and their figures
 * are added up by name.
 *
 * <p>It is thread-safe, and each query returns a snapshot that never changes. A query may wait while a huge trace is
 * finished, so a user interface asks from a background thread.
 */
public final class Model {
    static final int RECENT_EVENTS = 10_000;

    private static final int MAX_SOURCES = 64;

    /** Fair, so that a reader at full rate cannot starve a query. */
    final ReentrantLock lock = new ReentrantLock(true);

    final StatsTable stats = new StatsTable();
    final NameCatalog catalog = new NameCatalog(stats);
    final MergedTree merged = new MergedTree(SpanLabels.SUBJECTS);
    SampleTable samples = new SampleTable();
    final WorkloadTable workloads = new WorkloadTable();

    /** The runs whose profile comes ready from a saved recording. Their traces go to the consumer, not to the workloads. */
    final IdentityHashMap<ProgramRun, Consumer<Trace>> savedRuns = new IdentityHashMap<>();

    final TraceAssembler assembler;
    final Deque<EventRecord> recent = new ArrayDeque<>();
    final List<StreamListener> listeners = new CopyOnWriteArrayList<>();
    /** Finished traces that the ingester holding the lock has not yet passed to the listeners. */
    final List<Trace> unannounced = new ArrayList<>();

    private final StatsTable overall = new StatsTable();
    private final RowAccumulator everything = overall.series("", false);
    private final Retention retention;
    private final List<FrameIngester> ingesters = new ArrayList<>();
    /** See {@link #ungroupedSpans}. */
    long ungrouped;

    private long received;
    private long dropped;

    public Model() {
        this(MemoryBudget.forHeap());
    }

    public Model(MemoryBudget budget) {
        retention = new Retention(budget);
        assembler = new TraceAssembler(budget, trace -> {
            merged.add(trace);
            Consumer<Trace> saved =
                    savedRuns.isEmpty() ? null : savedRuns.get(trace.root().source());
            if (saved == null) {
                retention.offer(trace, workloads.add(trace));
            } else {
                saved.accept(trace);
                retention.offer(trace, Shapes.served(trace.root().fields()));
            }
            if (!listeners.isEmpty()) {
                unannounced.add(trace);
            }
        });
    }

    /** Begins a program's stream. It replaces an earlier run with the same name that has ended. */
    public FrameIngester open(Message hello) {
        return add(new FrameIngester(this, new ProgramRun(hello)));
    }

    FrameIngester add(FrameIngester ingester) {
        return locked(() -> {
            ingesters.removeIf(old -> old.isClosed()
                    && (old.source().name().equals(ingester.source().name()) || ingesters.size() >= MAX_SOURCES));
            ingesters.add(ingester);
            return ingester;
        });
    }

    /** Adds a listener, and returns the action that removes it. A call that has begun may still be running then. */
    public Runnable addListener(StreamListener listener) {
        changeListeners(() -> listeners.add(listener));
        return () -> changeListeners(() -> listeners.remove(listener));
    }

    /** The programs that feed this model, and those whose streams have ended. */
    public List<ProgramRun> sources() {
        return locked(() -> ingesters.stream().map(FrameIngester::source).toList());
    }

    public StreamTotals totals() {
        return locked(() -> new StreamTotals(
                received,
                dropped,
                overall.rows().get(0).rate(),
                stats.startNanos(),
                stats.startNanos() + stats.elapsedNanos()));
    }

    /** Sorted by name. */
    public List<NameInfo> names() {
        return locked(() -> catalog.names().stream().map(NameState::info).toList());
    }

    public Optional<NameInfo> name(String name) {
        return locked(() -> Optional.ofNullable(catalog.find(name)).map(NameState::info));
    }

    /** Sorted by prefix. */
    public List<PrefixInfo> prefixes() {
        return locked(catalog::spannablePrefixes);
    }

    /** A row for each span prefix and each plain event, seen or not, in no order. */
    public List<StatsRow> rows() {
        return locked(stats::rows);
    }

    public Optional<RowHistory> detail(String name, boolean span) {
        return locked(() -> stats.detail(name, span));
    }

    /** The recent seconds and the histogram of a route or a job. */
    public Optional<RowHistory> detail(Workload workload) {
        return locked(() -> workloads.detail(workload));
    }

    /** As {@link #detail(Workload)}, for the statement with a {@link StatementStats#key}. */
    public Optional<RowHistory> statementDetail(long key) {
        return locked(() -> workloads.statements().detail(key));
    }

    /**
     * How many spans are known only as a count, and so are missing from the figures of routes and statements. They were dropped, or
     * left out of a recording that release 0.1.0 saved.
     */
    public long ungroupedSpans() {
        return locked(() -> ungrouped);
    }

    /** The finished traces that are retained, newest first. See {@link Retention}. */
    public List<Trace> traces() {
        return locked(retention::traces);
    }

    /** Copies of the trees that have a span still running, oldest first. */
    public List<Trace> runningTraces(int limit) {
        return locked(() -> assembler.running(limit));
    }

    /** The trace that holds a span, if it is running or retained. */
    public Optional<Trace> traceOf(long spanId) {
        return locked(() -> assembler.containing(spanId))
                .or(() -> traces().stream()
                        .filter(trace -> trace.find(spanId).isPresent())
                        .findFirst());
    }

    /** Every finished trace so far, retained or not, merged by name. */
    public MergedTree.Node merged() {
        return locked(merged::snapshot);
    }

    /** As {@link #merged}, with each route, statement and address as a path of its own. */
    public MergedTree.Node mergedBySubject() {
        return locked(merged::snapshotBySubject);
    }

    /** Every sample so far, with what the spans of each route and job have measured. */
    public Profile profile() {
        return locked(() -> samples.snapshot(workloads));
    }

    /** Starts the profile again. Spans keep the samples that they have. */
    public void forgetSamples() {
        locked(() -> samples = new SampleTable());
    }

    /** Whether every stream that fed this has ended. */
    public boolean hasEnded() {
        return locked(() -> ingesters.stream().allMatch(FrameIngester::isClosed));
    }

    /** The last events, oldest first. At high rates they are a sample: a {@link StreamListener} sees all. */
    public List<EventRecord> recentEvents() {
        return locked(() -> List.copyOf(recent));
    }

    /** The last value of a state topic, as the field {@code value}, for each program that has the topic. */
    public Map<ProgramRun, Message> state(String topic) {
        return locked(() -> {
            Map<ProgramRun, Message> values = new LinkedHashMap<>();
            ingesters.forEach(ingester -> Optional.ofNullable(ingester.state.get(topic))
                    .ifPresent(value -> values.put(ingester.source(), value)));
            return values;
        });
    }

    /** The state topics that any program has. */
    public List<String> topics() {
        return locked(() -> ingesters.stream()
                .flatMap(ingester -> ingester.state.keySet().stream())
                .distinct()
                .sorted()
                .toList());
    }

    /** The handlers of all programs, up to half a second old. The reply to a command has the current ones. */
    public List<HandlerRow> handlers() {
        return state("handlers").values().stream()
                .flatMap(state -> state.objects("value").stream())
                .map(HandlerRow::of)
                .toList();
    }

    void count(long receivedEvents, long droppedEvents) {
        received += receivedEvents;
        dropped += droppedEvents;
        everything.addDropped(receivedEvents + droppedEvents, false);
    }

    void advance(long timeNanos) {
        stats.advance(timeNanos);
        overall.advance(timeNanos);
        workloads.advance(timeNanos);
    }

    private void changeListeners(Runnable change) {
        locked(() -> {
            change.run();
            catalog.setListeners(List.copyOf(listeners));
            return listeners;
        });
    }

    private <T> T locked(Supplier<T> query) {
        lock.lock();
        try {
            return query.get();
        } finally {
            lock.unlock();
        }
    }
}
