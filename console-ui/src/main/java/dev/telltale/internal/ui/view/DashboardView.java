package dev.telltale.internal.ui.view;

import java.util.function.Function;
import javafx.scene.Node;

/**
 * One screen of the dashboard. It may be made long before it is shown, and lives as long as its {@link ViewContext}:
 * another program or file gets new views. Every method is called on the UI thread.
 *
 * <p>While a view is hidden, the window may remove the children of its panes and add them back later. Only {@link
 * #show} may therefore change those children. This does not apply inside anything that scrolls, or inside an HBox
 * without the style class "bar".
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

    /** Shows a snapshot. It must keep the selection and the scroll position. */
    void show(S snapshot);

    /** Shows the given target. A refresh follows. It can be called before the first snapshot. */
    default void reveal(NavigationTarget place) {}

    /** Whether a pause stops its snapshots. */
    default boolean pauses() {
        return true;
    }

    /** The user pressed the shortcut for Find. */
    default void find() {}
}
