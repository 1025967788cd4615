package dev.telltale.internal.ui.spans.flame;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Assigns the children of one span to lanes. Each gets the highest lane that is free for the whole time of the child
 * and its descendants.
 */
final class Lanes {
    /** The levels left empty above each lane but the first. */
    static final int GAP_LEVELS = 1;

    private final List<Lane> lanes = new ArrayList<>();
    private final PriorityQueue<Lane> busy = new PriorityQueue<>(Comparator.comparingLong(lane -> lane.untilNanos));
    private final PriorityQueue<Lane> free = new PriorityQueue<>(Comparator.comparingInt(lane -> lane.index));

    private static final class Lane {
        int index;
        long untilNanos;
        int height;
        int top;
    }

    void clear() {
        lanes.clear();
        busy.clear();
        free.clear();
    }

    /** Returns the lane's index. */
    int place(long fromNanos, long untilNanos, int height) {
        while (!busy.isEmpty() && busy.element().untilNanos <= fromNanos) {
            free.add(busy.remove());
        }
        // A child can begin before its parent, so a lane that was free for an earlier sibling may not be for this one.
        boolean reuse = !free.isEmpty() && free.element().untilNanos <= fromNanos;
        Lane lane = reuse ? free.remove() : new Lane();
        if (!reuse) {
            lane.index = lanes.size();
            lanes.add(lane);
        }
        lane.untilNanos = untilNanos;
        lane.height = Math.max(lane.height, height);
        busy.add(lane);
        return lane.index;
    }

    /** Stacks the lanes, and returns the levels that they take together. */
    int stack() {
        int next = 0;
        for (Lane lane : lanes) {
            lane.top = lane.index == 0 ? 0 : next + GAP_LEVELS;
            next = lane.top + lane.height;
        }
        return next;
    }

    int top(int lane) {
        return lanes.get(lane).top;
    }
}
