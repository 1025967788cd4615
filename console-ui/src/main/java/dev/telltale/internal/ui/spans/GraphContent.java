package dev.telltale.internal.ui.spans;

import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.FlameOverview;
import org.jspecify.annotations.Nullable;

/**
 * A flame graph, laid out and ready to draw.
 *
 * @param subject identifies what is drawn. It stays equal when a graph is only updated
 * @param matches null while nothing is searched for
 */
public record GraphContent(
        Object subject,
        FlameLayout flame,
        FlameOverview overview,
        @Nullable BoxSet matches,
        int selected) {}
