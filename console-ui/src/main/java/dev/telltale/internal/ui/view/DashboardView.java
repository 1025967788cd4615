package dev.telltale.internal.ui.view;

import java.util.function.Function;
import javafx.scene.Node;

/**
 * One screen of the dashboard. It is made from a {@link ViewContext}, perhaps long before it is shown, and lives as long as
 * that shell: another program or file gets new views. Every method is called on the UI thread. While it is hidden, the
 * window may have taken its panes apart, but for what scrolls and any row but a bar, so only {@link #show} may
 * change their children.
 *
 * @param <S> an immutable snapshot of what it shows
 */
public interface DashboardView<S> {
    Node node();

    /**
     * Reads the view's controls, and returns the work that makes a snapshot. That runs on a background thread, one at a
     * time, twice a second while the view is showing and not paused, and after {@link ViewContext#refresh}.
     */
    Function<ModelReader, S> query();

    /** Selection and scroll position must survive this. */
    void show(S snapshot);

    /** Goes to a place that this view shows. A refresh follows; the first snapshot may not have come yet. */
    default void reveal(NavigationTarget place) {}

    /** Whether a pause stops its snapshots. */
    default boolean pauses() {
        return true;
    }

    /** The user pressed the shortcut for Find. */
    default void find() {}
}
