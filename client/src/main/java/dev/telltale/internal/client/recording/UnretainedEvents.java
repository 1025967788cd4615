package dev.telltale.internal.client.recording;

import dev.telltale.internal.client.model.NameInfo;
import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.protocol.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The events of one row that a saved recording has no records of, spread over the row's history so that its charts keep
 * their shape. Slot 0 is all time before the history, then comes a slot for each second, then the unfinished second.
 */
final class UnretainedEvents {
    private static final long SECOND_NANOS = 1_000_000_000;

    /** The seconds take durations in several turns, so that the last one does not get only the worst matches. */
    private static final int TURNS = 4;

    private final RowHistory detail;
    private final DurationPool pool;
    private final int slots;
    private final List<Member> members = new ArrayList<>();

    /** One name of the row. */
    private static final class Member {
        final NameInfo info;
        final long[] written;
        long[] unwritten = new long[0];
        long[] dropped = new long[0];
        long left;

        Member(NameInfo info, int slots) {
            this.info = info;
            this.written = new long[slots];
            this.left = info.count() - info.dropped();
        }
    }

    /** What one name adds in one slot. Its durations are pairs of a duration and a count. */
    record Part(int slot, String name, long count, long dropped, List<Long> durations) {}

    UnretainedEvents(RowHistory detail) {
        this.detail = detail;
        this.pool = new DurationPool(detail);
        this.slots = detail.seconds().size() + 2;
    }

    void include(NameInfo name) {
        members.add(new Member(name, slots));
    }

    /** Notes a record that is written whole. Returns false if the name's count has no room for it. */
    boolean written(String name, long timeNanos, long durationNanos) {
        for (Member member : members) {
            if (member.info.name().equals(name) && member.left > 0) {
                member.left--;
                member.written[slot(timeNanos)]++;
                if (durationNanos >= 0) {
                    pool.remove(durationNanos);
                }
                return true;
            }
        }
        return false;
    }

    long durations() {
        return pool.size();
    }

    /**
     * @param wholeHistory whether the history reaches back to the beginning
     * @param share how many of the durations to keep, from 0 to 1
     */
    List<Part> parts(boolean wholeHistory, double share) {
        long[] inRow = new long[slots];
        for (Member member : members) {
            long[] weights = weights(member, wholeHistory);
            // One drop comes last, so that a span whose ending was dropped is still known as lost, and not as open.
            long lastDrop = isEnding(member) ? Math.min(1, member.info.dropped()) : 0;
            member.dropped = spread(member.info.dropped() - lastDrop, weights);
            Arrays.setAll(weights, slot -> Math.max(0, weights[slot] - member.dropped[slot]));
            member.unwritten = spread(member.left, weights);
            member.dropped[slots - 1] += lastDrop;
            for (int slot = 0; slot < slots && !isStart(member); slot++) {
                inRow[slot] += member.unwritten[slot];
            }
        }
        List<NavigableMap<Long, Long>> durations =
                distribute(spread(Math.min(pool.size(), Arrays.stream(inRow).sum()), inRow));
        List<Part> parts = new ArrayList<>();
        for (Member member : members) {
            for (int slot = 0; slot < slots; slot++) {
                long count = member.unwritten[slot];
                if (count > 0 || member.dropped[slot] > 0) {
                    parts.add(new Part(
                            slot,
                            member.info.name(),
                            count,
                            member.dropped[slot],
                            pairs(durations.get(slot), isStart(member) ? 0 : count, share)));
                }
            }
        }
        return parts;
    }

    private boolean isStart(Member member) {
        return detail.row().span() && member.info.name().endsWith(Names.START);
    }

    private boolean isEnding(Member member) {
        return detail.row().span() && !isStart(member);
    }

    private int slot(long timeNanos) {
        long since = slots == 2 ? 0 : timeNanos - detail.seconds().get(0).timeNanos();
        return since < 0 ? 0 : (int) Math.min(slots - 1, 1 + since / SECOND_NANOS);
    }

    private long[] weights(Member member, boolean wholeHistory) {
        boolean failures = detail.row().span() && member.info.name().endsWith(Names.EXCEPTION);
        long[] weights = new long[slots];
        long outside = member.left + member.info.dropped();
        for (int slot = 1; slot < slots - 1; slot++) {
            RowHistory.Second second = detail.seconds().get(slot - 1);
            long count =
                    isStart(member) ? second.count() : failures ? second.errors() : second.count() - second.errors();
            weights[slot] = Math.max(0, count - member.written[slot]);
            outside -= weights[slot];
        }
        weights[wholeHistory ? slots - 1 : 0] = Math.max(0, outside);
        return weights;
    }

    /** Gives each second its slowest hundredth near its p99, and the others near its median. */
    private List<NavigableMap<Long, Long>> distribute(long[] wanted) {
        List<NavigableMap<Long, Long>> bySlot = Stream.<NavigableMap<Long, Long>>generate(TreeMap::new)
                .limit(slots)
                .toList();
        for (int turn = 0; turn <= TURNS; turn++) {
            for (int slot = 1; slot < slots - 1; slot++) {
                RowHistory.Second second = detail.seconds().get(slot - 1);
                long some = turn == 0 ? (wanted[slot] + 99) / 100 : wanted[slot] / (TURNS + 1 - turn);
                pool.take(Math.max(0, turn == 0 ? second.p99Nanos() : second.p50Nanos()), some, bySlot.get(slot));
                wanted[slot] -= some;
            }
        }
        pool.take(detail.row().p50Nanos(), wanted[slots - 1], bySlot.get(slots - 1));
        pool.take(detail.row().p50Nanos(), wanted[0], bySlot.get(0));
        return bySlot;
    }

    private static List<Long> pairs(NavigableMap<Long, Long> durations, long wanted, double share) {
        List<Long> pairs = new ArrayList<>();
        long taken = 0;
        while (taken < wanted && !durations.isEmpty()) {
            Map.Entry<Long, Long> next = durations.pollFirstEntry();
            long some = Math.min(wanted - taken, next.getValue());
            if (some < next.getValue()) {
                durations.put(next.getKey(), next.getValue() - some);
            }
            pairs.add(next.getKey());
            pairs.add((long) ((taken + some) * share) - (long) (taken * share));
            taken += some;
        }
        return pairs;
    }

    /** Parts in proportion to the weights, which add up to the total exactly. */
    private static long[] spread(long total, long[] weights) {
        double all = Math.max(1, Arrays.stream(weights).sum());
        long[] parts = new long[weights.length];
        long weight = 0;
        long given = 0;
        for (int i = 0; i < parts.length; i++) {
            weight += weights[i];
            parts[i] = (i == parts.length - 1 ? total : Math.min(total, Math.round(weight / all * total))) - given;
            given += parts[i];
        }
        return parts;
    }
}
