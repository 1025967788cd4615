package dev.telltale.internal.ui.spans.flame;

import java.util.List;

/** One path of names in a graph that is ordered by weight. */
interface FlamePath extends FlameItem {
    double weight();

    BoxStyle look();

    int tint();

    /** Heaviest first, and spans before samples. */
    List<FlamePath> children();

    static long key(long parentKey, String name) {
        return (parentKey ^ name.hashCode()) * 0x9E3779B97F4A7C15L + 1;
    }
}
