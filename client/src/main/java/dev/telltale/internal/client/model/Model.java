package dev.telltale.internal.client.model;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.event.Source;
import dev.telltale.internal.client.span.Assembler;
import dev.telltale.internal.client.span.Budget;
import dev.telltale.internal.client.span.MergedTree;
import dev.telltale.internal.client.span.Retention;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.client.stats.Detail;
import dev.telltale.internal.client.stats.Row;
import dev.telltale.internal.client.stats.Series;
import dev.telltale.internal.client.stats.Tally;
import dev.telltale.internal.protocol.Message;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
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

    final Tally tally = new Tally();
    final Catalog catalog = new Catalog(tally);
    final MergedTree merged = new MergedTree();
    final Assembler assembler;
    final Deque<EventRecord> recent = new ArrayDeque<>();
    final List<Tap> taps = new CopyOnWriteArrayList<>();
    /** Finished traces that the inlet holding the lock has yet to show to the taps. */
    final List<Trace> untapped = new ArrayList<>();

    private final Tally overall = new Tally();
    private final Series everything = overall.series("", false);
    private final Retention retention;
    private final List<Inlet> inlets = new ArrayList<>();
    private long received;
    private long dropped;

    public Model() {
        this(Budget.forHeap());
    }

    public Model(Budget budget) {
        retention = new Retention(budget);
        assembler = new Assembler(budget, trace -> {
            merged.add(trace);
            retention.offer(trace);
            if (!taps.isEmpty()) {
                untapped.add(trace);
            }
        });
    }

    /** Begins a program's stream. It takes the place of an earlier run with the same name that has ended. */
    public Inlet open(Message hello) {
        Inlet inlet = new Inlet(this, new Source(hello));
        return locked(() -> {
            inlets.removeIf(old -> old.isClosed()
                    && (old.source().name().equals(inlet.source().name()) || inlets.size() >= MAX_SOURCES));
            inlets.add(inlet);
            return inlet;
        });
    }

    /** Adds a tap, and returns the action that takes it out. A call that has begun may still be running then. */
    public Runnable tap(Tap tap) {
        changeTaps(() -> taps.add(tap));
        return () -> changeTaps(() -> taps.remove(tap));
    }

    /** The programs that feed this, or did. */
    public List<Source> sources() {
        return locked(() -> inlets.stream().map(Inlet::source).toList());
    }

    public Totals totals() {
        return locked(() -> new Totals(
                received,
                dropped,
                overall.rows().get(0).rate(),
                tally.startNanos(),
                tally.startNanos() + tally.elapsedNanos()));
    }

    /** Sorted by name. */
    public List<NameInfo> names() {
        return locked(() -> catalog.names().stream().map(Name::info).toList());
    }

    public Optional<NameInfo> name(String name) {
        return locked(() -> Optional.ofNullable(catalog.find(name)).map(Name::info));
    }

    /** Sorted by prefix. */
    public List<PrefixInfo> prefixes() {
        return locked(catalog::spannablePrefixes);
    }

    /** A row for each span prefix and each plain event, seen or not, in no order. */
    public List<Row> rows() {
        return locked(tally::rows);
    }

    public Optional<Detail> detail(String name, boolean span) {
        return locked(() -> tally.detail(name, span));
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

    /** The last events, oldest first. At high rates they are a sample: a {@link Tap} sees all. */
    public List<EventRecord> recentEvents() {
        return locked(() -> List.copyOf(recent));
    }

    /** The last value of a state topic, as the field {@code value}, for each program that has the topic. */
    public Map<Source, Message> state(String topic) {
        return locked(() -> {
            Map<Source, Message> values = new LinkedHashMap<>();
            inlets.forEach(inlet ->
                    Optional.ofNullable(inlet.state.get(topic)).ifPresent(value -> values.put(inlet.source(), value)));
            return values;
        });
    }

    /** The state topics that any program has. */
    public List<String> topics() {
        return locked(() -> inlets.stream()
                .flatMap(inlet -> inlet.state.keySet().stream())
                .distinct()
                .sorted()
                .toList());
    }

    /** The handlers of all programs, up to half a second old. The reply to a command has them fresh. */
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
        tally.advance(timeNanos);
        overall.advance(timeNanos);
    }

    private void changeTaps(Runnable change) {
        locked(() -> {
            change.run();
            catalog.setTaps(List.copyOf(taps));
            return taps;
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
