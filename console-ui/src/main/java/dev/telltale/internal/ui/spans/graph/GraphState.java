package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.Viewport;
import org.jspecify.annotations.Nullable;

/** What the parts of one graph share. */
final class GraphState {
    final Viewport viewport = new Viewport();
    FlameLayout flame = FlameLayout.empty();

    /** Null while nothing is searched for. */
    @Nullable
    BoxSet matches;

    int selected = FlameLayout.NONE;
    int hovered = FlameLayout.NONE;
}
