package dev.telltale.internal.ui.view;

import dev.telltale.internal.client.source.SourceFinder;

/** The window that contains the views. It is called on the UI thread. */
public interface ViewHost {
    void go(NavigationTarget place);

    /** Finds the source of frames, with the user's source path. */
    SourceFinder sources();

    /** Shows a message for a few seconds. */
    void tell(String message);

    /** Shows a message that stays until it is dismissed. */
    void fail(String message);

    /** Asks the user for a recording to compare with. */
    void chooseBaseline();

    /** Called after the view has shown a snapshot. */
    default void updated() {}

    /** Opens the command pane, where {@code print} handlers write. */
    default void showCommands() {}
}
