package dev.telltale.internal.ui.profile;

import dev.telltale.internal.ui.spans.flame.FlameSearch;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The state of the view's controls, for making one snapshot.
 *
 * @param asTable whether to list methods in place of the graph
 * @param paused whether the dashboard is paused
 */
record ProfileQuery(
        ScopeChoice scope,
        boolean asTable,
        boolean onlyRunning,
        boolean allFrames,
        Set<String> openLibraries,
        @Nullable FlameSearch search,
        boolean paused) {}
