package dev.telltale.internal.ui.spans.flame;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The boxes of a flame graph, in primitive arrays. They are sorted by level and then from left to right, so drawing a
 * frame needs only a few binary searches. Immutable and thread-safe.
 *
 * <p>A box is {@link #BOX_LEVELS} levels high. Levels are finer than rows, so that there can be a small gap between
 * lanes but none between a child and its parent.
 */
public final class FlameLayout {
    public static final int BOX_LEVELS = 3;
    /** In place of a box. */
    public static final int NONE = -1;

    /** What the horizontal axis measures. */
    public enum Axis {
        /** Nanoseconds since the root began. */
        TIME,
        /** Per cent of the whole. */
        SHARE
    }

    private final Axis axis;
    private final long originNanos;
    private final IntFunction<FlameItem> items;
    private final int[] levelStarts;
    private final int[] levels;
    private final double[] lefts;
    private final double[] rights;
    private final int[] parents;
    private final int[] tints;
    private final BoxStyle[] looks;
    private final int[] draftIndexes;
    private final BoxSet failed;
    private final boolean hasSamples;
    private double left;
    private double right;

    FlameLayout(FlameBuilder draft, Axis axis, long originNanos, IntFunction<FlameItem> items) {
        int size = draft.size();
        this.axis = axis;
        this.originNanos = originNanos;
        this.items = items;
        int deepest = Arrays.stream(draft.levels, 0, size).max().orElse(0);
        levelStarts = new int[deepest + 2];
        for (int i = 0; i < size; i++) {
            levelStarts[draft.levels[i] + 1]++;
        }
        for (int level = 0; level <= deepest; level++) {
            levelStarts[level + 1] += levelStarts[level];
        }
        levels = new int[size];
        lefts = new double[size];
        rights = new double[size];
        parents = new int[size];
        tints = new int[size];
        looks = new BoxStyle[size];
        draftIndexes = new int[size];
        int[] next = levelStarts.clone();
        int[] placed = new int[size];
        for (int i = 0; i < size; i++) {
            int box = next[draft.levels[i]]++;
            placed[i] = box;
            levels[box] = draft.levels[i];
            lefts[box] = draft.lefts[i];
            rights[box] = draft.rights[i];
            parents[box] = draft.parents[i] == NONE ? NONE : placed[draft.parents[i]];
            tints[box] = draft.tints[i];
            looks[box] = draft.looks[i];
            draftIndexes[box] = i;
            left = Math.min(left, lefts[box]);
            right = Math.max(right, rights[box]);
        }
        right = Math.max(right, left + 1);
        failed = BoxSet.of(size, box -> looks[box] == BoxStyle.FAILED);
        hasSamples = Arrays.asList(looks).contains(BoxStyle.SAMPLED);
    }

    public static FlameLayout empty() {
        return new FlameLayout(new FlameBuilder(0), Axis.SHARE, 0, index -> {
            throw new IndexOutOfBoundsException(index);
        });
    }

    public Axis axis() {
        return axis;
    }

    /** The time since 1970 at which a {@link Axis#TIME} axis reads 0. */
    public long originNanos() {
        return originNanos;
    }

    public int size() {
        return lefts.length;
    }

    /** The number of levels at which a box may begin. */
    public int levelCount() {
        return levelStarts.length - 1;
    }

    /** The first box of a level. Its last is the one before the next level's first. */
    public int levelStart(int level) {
        return levelStarts[level];
    }

    public double left() {
        return left;
    }

    public double right() {
        return right;
    }

    public double left(int box) {
        return lefts[box];
    }

    public double right(int box) {
        return rights[box];
    }

    public int level(int box) {
        return levels[box];
    }

    public int parent(int box) {
        return parents[box];
    }

    public BoxStyle look(int box) {
        return looks[box];
    }

    /** Picks the colour: a hash of the name, a sample's state, or in a comparison the strength of the change, from 0 to 100. */
    public int tint(int box) {
        return tints[box];
    }

    public BoxSet failed() {
        return failed;
    }

    /** Whether the self time of any span is divided by samples. */
    public boolean hasSamples() {
        return hasSamples;
    }

    public FlameItem item(int box) {
        return items.apply(draftIndexes[box]);
    }

    /** The first box in a range of one level that ends at or after {@code x}, else the end of the range. */
    public int firstReaching(int from, int to, double x) {
        // Exponential search, because the caller usually wants a box close to the previous one.
        int step = 1;
        while (from + step < to && rights[from + step - 1] < x) {
            from += step;
            step *= 2;
        }
        int high = Math.min(to, from + step);
        while (from < high) {
            int middle = (from + high) >>> 1;
            if (rights[middle] < x) {
                from = middle + 1;
            } else {
                high = middle;
            }
        }
        return from;
    }

    /** The box that covers a point, else one within {@code slack} of it, else {@link #NONE}. */
    public int boxAt(double x, int level, double slack) {
        int box = covering(x, level, 0);
        return box != NONE ? box : covering(x, level, slack);
    }

    /** The box whose item has this key, else {@link #NONE}. It reads every item, so it is not for the UI thread. */
    public int find(long key) {
        for (int box = 0; box < size(); box++) {
            if (item(box).key() == key) {
                return box;
            }
        }
        return NONE;
    }

    public int firstChild(int box) {
        int level = levels[box] + BOX_LEVELS;
        if (level >= levelCount()) {
            return NONE;
        }
        // Within a level, boxes are in the order of the walk, in which a first child follows its parent.
        int at = Arrays.binarySearch(draftIndexes, levelStarts[level], levelStarts[level + 1], draftIndexes[box] + 1);
        if (at < 0) {
            return NONE;
        }
        // A bracket is drawn between its parent and the children, and comes before them in the order.
        return parents[at] == box || looks[box] == BoxStyle.REPEAT ? at : NONE;
    }

    /** Whether a box ran in parallel with a sibling, and so is drawn with a gap above it. */
    public boolean startsLane(int box) {
        int parent = parents[box];
        if (parent == NONE || looks[box] == BoxStyle.SAMPLED || levels[box] == levels[parent] + BOX_LEVELS) {
            return false;
        }
        return levels[box] != levels[parent] + 2 * BOX_LEVELS || looks[firstChild(parent)] != BoxStyle.REPEAT;
    }

    private int covering(double x, int level, double slack) {
        for (int top = Math.min(level, levelCount() - 1); top >= 0 && top > level - BOX_LEVELS; top--) {
            int box = firstReaching(levelStarts[top], levelStarts[top + 1], x - slack);
            if (box < levelStarts[top + 1] && lefts[box] <= x + slack) {
                return box;
            }
        }
        return NONE;
    }
}
