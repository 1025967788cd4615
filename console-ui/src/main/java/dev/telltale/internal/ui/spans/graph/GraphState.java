package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.Flame;
import dev.telltale.internal.ui.spans.flame.Viewport;
import org.jspecify.annotations.Nullable;

/** What the parts of one graph share. */
final class GraphState {
    final Viewport viewport = new Viewport();
    Flame flame = Flame.empty();

    /** Null while nothing is searched for. */
    @Nullable
    BoxSet matches;

    int selected = Flame.NONE;
    int hovered = Flame.NONE;
}
