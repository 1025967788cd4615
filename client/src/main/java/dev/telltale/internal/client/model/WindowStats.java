package dev.telltale.internal.client.model;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.client.stats.StatsTable;
import dev.telltale.internal.protocol.Names;
import dev.telltale.internal.protocol.RecordKind;
import dev.telltale.internal.protocol.filter.Filter;
import java.util.List;
import java.util.function.Predicate;

/** Rows like the model's, of only the events that pass a filter while this listens to the model. Thread-safe. */
public final class WindowStats implements StreamListener {
    private final StatsTable stats = new StatsTable();
    private final Predicate<String> names;
    private final Filter filter;
    private long unjudged;

    public WindowStats(Predicate<String> names, Filter filter) {
        this.names = names;
        this.filter = filter;
    }

    public synchronized List<StatsRow> rows() {
        return stats.rows();
    }

    public synchronized long elapsedNanos() {
        return stats.elapsedNanos();
    }

    /** Dropped events that are in no row, because the filter could not be applied to them. */
    public synchronized long unjudged() {
        return unjudged;
    }

    @Override
    public boolean wants(String name) {
        return names.test(name) || names.test(Names.prefix(name));
    }

    @Override
    public synchronized void event(EventRecord event) {
        if ((event.kind() != RecordKind.START || event.isTentative()) && filter.test(event)) {
            boolean ending = event.kind().isEnding();
            stats.series(ending ? Names.prefix(event.name()) : event.name(), ending)
                    .add(event.durationNanos(), event.kind() == RecordKind.EXCEPTION);
        }
    }

    @Override
    public synchronized void dropped(String name, boolean ofSpan, long count) {
        if (ofSpan && name.endsWith(Names.START)) {
            return;
        } else if (filter == Filter.ALL) {
            stats.series(ofSpan ? Names.prefix(name) : name, ofSpan)
                    .addDropped(count, ofSpan && name.endsWith(Names.EXCEPTION));
        } else {
            unjudged += count;
        }
    }

    @Override
    public synchronized void tick(long timeNanos) {
        stats.advance(timeNanos);
    }
}
