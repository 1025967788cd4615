package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.widget.Widgets;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;

/** Shows one view at a time. The others stay in the scene, hidden, since putting one back would style it all again. */
final class Deck extends StackPane {
    Deck() {
        setId("content");
        setMinSize(0, 0);
    }

    void show(Node view) {
        boolean isNew = !getChildren().contains(view);
        if (isNew) {
            getChildren().add(view);
            if (view instanceof Region region) {
                // A view that is too tall for its room would be centred, and lose its top.
                region.setMinSize(0, 0);
            }
        } else if (view.isVisible()) {
            return;
        }
        getChildren().forEach(each -> Widgets.showIf(each, each == view));
        requestFocus();
        // A step of its own, so that building a view and styling it are two short waits and not one long one.
        Platform.runLater(() -> {
            if (isNew) {
                view.applyCss();
            }
            if (isFocusOwner() && view.isVisible()) {
                focusMainList(view);
            }
        });
    }

    private boolean isFocusOwner() {
        return getScene() != null && getScene().getFocusOwner() == this;
    }

    /** The arrow keys then work at once. */
    private static void focusMainList(Node view) {
        Stream.of(".list-view", ".tree-view", ".table-view", ".scroll-pane")
                .map(view::lookup)
                .filter(Objects::nonNull)
                .findFirst()
                .ifPresent(Node::requestFocus);
    }
}
