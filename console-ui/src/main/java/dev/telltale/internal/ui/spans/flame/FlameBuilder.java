package dev.telltale.internal.ui.spans.flame;

/** Boxes in the order of a walk: parents first, and those of one level from left to right. */
final class FlameBuilder {
    final int[] levels;
    final double[] lefts;
    final double[] rights;
    final int[] parents;
    final int[] tints;
    final BoxStyle[] looks;
    private int size;

    FlameBuilder(int capacity) {
        levels = new int[capacity];
        lefts = new double[capacity];
        rights = new double[capacity];
        parents = new int[capacity];
        tints = new int[capacity];
        looks = new BoxStyle[capacity];
    }

    /** The same name has the same colour in every graph and every run. */
    static int tintOf(String name) {
        return (name.hashCode() * 0x9E3779B1) >>> 8;
    }

    int add(int parent, int level, double left, double right, BoxStyle look, int tint) {
        parents[size] = parent;
        levels[size] = level;
        lefts[size] = left;
        rights[size] = right;
        looks[size] = look;
        tints[size] = tint;
        return size++;
    }

    int size() {
        return size;
    }
}
