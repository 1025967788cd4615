package dev.telltale.internal.client.export;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.span.SpanNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Gives spans the tracks of a trace viewer, on which slices must nest. A thread has one track, and more while spans that
 * it began overlap without nesting, as asynchronous ones do.
 */
final class Tracks {
    private static final int MAX_THREADS = 2_000;
    private static final int MAX_LANES = 256;
    private static final int MAX_INTERVALS = 100_000;

    private final Map<List<Object>, List<Track>> byThread = new HashMap<>();
    private int lastId;
    private int intervals;

    /** One row of a viewer. */
    static final class Track {
        final int id;
        final String name;
        boolean announced;

        /** The outermost slices, from start to end. */
        private final NavigableMap<Long, Long> busy = new TreeMap<>();

        private Track(int id, String name) {
            this.id = id;
            this.name = name;
        }

        private boolean isFree(long startNanos, long endNanos) {
            Map.Entry<Long, Long> earlier = busy.lowerEntry(Math.max(endNanos, startNanos + 1));
            return earlier == null || earlier.getValue() <= startNanos;
        }
    }

    /** The thread's first track. */
    Track of(ProgramRun source, String thread) {
        return lanes(source, thread).get(0);
    }

    /** A new track that belongs to no thread. */
    Track extra(String name) {
        return new Track(++lastId, name);
    }

    /** A track of the span's thread that is empty for its time. */
    Track reserve(SpanNode span) {
        if (++intervals > MAX_INTERVALS) {
            forgetGaps();
        }
        List<Track> lanes = lanes(span.source(), span.thread());
        Track free = lanes.stream()
                .filter(lane -> lane.isFree(span.startNanos(), span.endNanos()))
                .findFirst()
                .orElse(null);
        if (free == null) {
            free = new Track(++lastId, span.thread() + " (" + (lanes.size() + 1) + ")");
            if (lanes.size() < MAX_LANES) {
                lanes.add(free);
            }
        }
        free.busy.put(span.startNanos(), span.endNanos());
        return free;
    }

    private List<Track> lanes(ProgramRun source, String thread) {
        List<Object> key = List.of(source, thread);
        if (byThread.size() >= MAX_THREADS && !byThread.containsKey(key)) {
            byThread.clear();
        }
        return byThread.computeIfAbsent(key, absent -> new ArrayList<>(List.of(new Track(++lastId, thread))));
    }

    /** Joins the older slices of each track into one. A late span then takes another lane, which is safe. */
    private void forgetGaps() {
        intervals = 0;
        for (List<Track> lanes : byThread.values()) {
            for (Track track : lanes) {
                for (int left = track.busy.size() * 3 / 4; left > 0; left--) {
                    long start = track.busy.pollFirstEntry().getKey();
                    track.busy.put(start, track.busy.pollFirstEntry().getValue());
                }
                intervals += track.busy.size();
            }
        }
        intervals = Math.min(intervals, MAX_INTERVALS / 2);
    }
}
