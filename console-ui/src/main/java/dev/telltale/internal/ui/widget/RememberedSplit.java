package dev.telltale.internal.ui.widget;

import dev.telltale.internal.ui.view.SavedLayout;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Control;
import javafx.scene.control.SplitPane;
import javafx.scene.layout.StackPane;

/** Two panes with a divider that is remembered. */
public final class RememberedSplit {
    private RememberedSplit() {}

    /** Wraps a control in a plain pane. Otherwise JavaFX would style it at the same time as its split pane. */
    public static Node side(Node content) {
        return content instanceof Control ? new StackPane(content) : content;
    }

    public static SplitPane beside(SavedLayout layout, String key, double position, Node left, Node right) {
        SplitPane pane = new SplitPane(side(left), side(right));
        layout.remember(key, pane, position);
        return pane;
    }

    public static SplitPane above(SavedLayout layout, String key, double position, Node top, Node bottom) {
        SplitPane pane = beside(layout, key, position, top, bottom);
        pane.setOrientation(Orientation.VERTICAL);
        return pane;
    }
}
