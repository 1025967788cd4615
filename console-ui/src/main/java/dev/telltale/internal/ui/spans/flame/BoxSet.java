package dev.telltale.internal.ui.spans.flame;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A sorted set of boxes. The members within a group of narrow boxes can be found without a scan. */
public final class BoxSet {
    private final int[] boxes;

    private BoxSet(int[] boxes) {
        this.boxes = boxes;
    }

    static BoxSet of(int size, IntPredicate member) {
        return new BoxSet(IntStream.range(0, size).filter(member).toArray());
    }

    public int size() {
        return boxes.length;
    }

    public int get(int rank) {
        return boxes[rank];
    }

    /** How many members come before this box. */
    public int rank(int box) {
        int at = Arrays.binarySearch(boxes, box);
        return at < 0 ? -1 - at : at;
    }

    public boolean contains(int box) {
        return anyIn(box, box + 1);
    }

    public boolean anyIn(int from, int to) {
        int rank = rank(from);
        return rank < boxes.length && boxes[rank] < to;
    }

    /** {@link FlameLayout#NONE} if there are no members. */
    public int widest(FlameLayout flame) {
        return Arrays.stream(boxes)
                .reduce((a, b) -> flame.right(b) - flame.left(b) > flame.right(a) - flame.left(a) ? b : a)
                .orElse(FlameLayout.NONE);
    }

    /** The member after a box, or before it, going round at the ends; {@link FlameLayout#NONE} if there are none. */
    public int next(int box, boolean forwards) {
        if (boxes.length == 0) {
            return FlameLayout.NONE;
        }
        return boxes[Math.floorMod(forwards ? rank(box + 1) : rank(box) - 1, boxes.length)];
    }
}
