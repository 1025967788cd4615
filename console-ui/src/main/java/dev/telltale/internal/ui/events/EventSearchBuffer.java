package dev.telltale.internal.ui.events;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.model.Model;
import dev.telltale.internal.client.model.StreamListener;
import dev.telltale.internal.protocol.filter.Filter;
import dev.telltale.internal.ui.view.ModelReader;
import dev.telltale.internal.ui.widget.NameSearch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The newest events that match a search. It listens to the whole stream, because at high rates the model keeps only a
 * sample of recent events, and a rare event would be missed.
 */
final class EventSearchBuffer implements StreamListener {
    static final int MAX_EVENTS = 1_000;

    /**
     * Limits the work for each tick. Testing an event decodes it on the thread that reads the program, and that thread
     * must keep up.
     */
    private static final int TESTS_PER_TICK = 2_000;

    private final Predicate<String> names;
    private final Filter filter;
    private final boolean narrows;
    private final Deque<EventRecord> caught = new ArrayDeque<>();
    private List<EventRecord> earlier = List.of();
    private Runnable removeListener = () -> {};
    private int testsLeft = TESTS_PER_TICK;
    private long untested;
    private List<EventRecord> matchesAtPause = List.of();
    private long untestedAtPause;

    EventSearchBuffer(String names, Filter filter) {
        this.names = NameSearch.of(names);
        this.filter = filter;
        this.narrows = !names.isBlank() || filter != Filter.ALL;
    }

    private EventSearchBuffer(EventSearchBuffer like) {
        names = like.names;
        filter = like.filter;
        narrows = like.narrows;
    }

    /** The same search, not yet begun. */
    EventSearchBuffer again() {
        return new EventSearchBuffer(this);
    }

    /** Starts collecting. It begins with the events that the model still has, and those that the last search found. */
    void open(Model model, ModelReader reader, List<EventRecord> found) {
        if (narrows) {
            removeListener = model.addListener(this);
            earlier = Stream.concat(found.stream(), reader.recentEvents().stream())
                    .filter(event -> wants(event.name()) && filter.test(event))
                    .toList();
        }
    }

    void close() {
        removeListener.run();
    }

    /** Freezes the results during a pause. Collecting continues in the background. */
    synchronized void hold() {
        matchesAtPause = List.copyOf(caught);
        untestedAtPause = untested;
    }

    /** Newest first. */
    List<EventRecord> events(ModelReader reader, boolean paused) {
        // An event that arrived while the listener was being added is in both lists.
        Set<EventRecord> all = new LinkedHashSet<>(narrows ? earlier : reader.recentEvents());
        synchronized (this) {
            all.addAll(paused ? matchesAtPause : caught);
        }
        List<EventRecord> events = new ArrayList<>(all);
        events.sort(Comparator.comparingLong(EventRecord::timeNanos));
        Collections.reverse(events);
        return List.copyOf(events.subList(0, Math.min(events.size(), MAX_EVENTS)));
    }

    /** How many events might have matched, but came too fast to be tested. */
    synchronized long untested(boolean paused) {
        return paused ? untestedAtPause : untested;
    }

    @Override
    public boolean wants(String name) {
        return names.test(name);
    }

    @Override
    public synchronized void event(EventRecord event) {
        if (filter != Filter.ALL && testsLeft-- <= 0) {
            untested++;
        } else if (filter.test(event)) {
            if (caught.size() == MAX_EVENTS) {
                caught.removeFirst();
            }
            caught.add(event);
        }
    }

    @Override
    public synchronized void dropped(String name, boolean ofSpan, long count) {
        untested += count;
    }

    @Override
    public synchronized void tick(long timeNanos) {
        testsLeft = TESTS_PER_TICK;
    }
}
