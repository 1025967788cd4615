package dev.telltale.internal.client.stats;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.HdrHistogram.Histogram;

/** The series of every name, with one clock that the stream's ticks advance. It is not thread-safe. */
public final class StatsTable {
    /** A histogram with 1% precision takes about 25 KB. After this many, new ones have 7% precision and take 3 KB. */
    private static final int FINE_HISTOGRAMS = 1_000;

    private static final long SECOND_NANOS = 1_000_000_000;

    private final Map<String, RowAccumulator> spans = new HashMap<>();
    private final Map<String, RowAccumulator> events = new HashMap<>();
    private boolean started;
    private long startNanos;
    private long elapsedNanos;
    private long second;
    private int histograms;

    /** The series of a span prefix, or of a plain event. The two may share a name. */
    public RowAccumulator series(String name, boolean span) {
        return (span ? spans : events).computeIfAbsent(name, key -> new RowAccumulator(this, key, span, true));
    }

    /** A series that follows this table's clock, but is not one of its rows. The caller bounds their number. */
    public RowAccumulator unlisted(String name) {
        return new RowAccumulator(this, name, true, false);
    }

    /** Forgets a plain event's series, once its name has turned out to belong to a span. */
    public void forgetEvent(String name) {
        events.remove(name);
    }

    /** Moves the clock on to a time since 1970. The first call starts it. */
    public void advance(long timeNanos) {
        if (!started) {
            started = true;
            startNanos = timeNanos;
        }
        elapsedNanos = Math.max(elapsedNanos, timeNanos - startNanos);
        second = elapsedNanos / SECOND_NANOS;
    }

    public long startNanos() {
        return startNanos;
    }

    public long elapsedNanos() {
        return elapsedNanos;
    }

    /** In no order. */
    public List<StatsRow> rows() {
        List<StatsRow> rows = new ArrayList<>(spans.size() + events.size());
        spans.values().forEach(series -> rows.add(series.row()));
        events.values().forEach(series -> rows.add(series.row()));
        return rows;
    }

    public Optional<RowHistory> detail(String name, boolean span) {
        return Optional.ofNullable((span ? spans : events).get(name)).map(RowAccumulator::detail);
    }

    long second() {
        return second;
    }

    long timeOf(long secondIndex) {
        return startNanos + secondIndex * SECOND_NANOS;
    }

    long secondAt(long timeNanos) {
        return Math.round((timeNanos - startNanos) / (double) SECOND_NANOS);
    }

    Histogram newHistogram(boolean listed) {
        return new Histogram(!listed || histograms++ < FINE_HISTOGRAMS ? 2 : 1);
    }
}
