package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.model.Model;
import java.util.function.Function;
import javafx.scene.Node;

/**
 * One screen of the dashboard. It is made, from a {@link Shell}, when it is first shown, and lives as long as that
 * shell: another program or file gets new views. Every method is called on the UI thread.
 *
 * @param <S> an immutable snapshot of what it shows
 */
public interface View<S> {
    Node node();

    /**
     * Reads the view's controls, and returns the work that makes a snapshot. That runs on a background thread, one at a
     * time, twice a second while the view is showing and not paused, and after {@link Shell#refresh}.
     */
    Function<Model, S> query();

    /** Selection and scroll position must survive this. */
    void show(S snapshot);

    /** Goes to a place that this view shows. A refresh follows; the first snapshot may not have come yet. */
    default void reveal(Place place) {}

    /** The user pressed the shortcut for Find. */
    default void find() {}
}
