package dev.telltale.internal.ui.window;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import javafx.beans.property.ObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;

/**
 * Removes a view's parts, so that they can be added to the scene one at a time. JavaFX styles everything in the scene
 * before it draws a frame, and cannot safely do so on another thread. Anything that scrolls stays whole, and so does an
 * HBox without the style class "bar".
 */
final class IncrementalAttacher {
    private final Deque<Runnable> steps = new ArrayDeque<>();

    private IncrementalAttacher() {}

    /** Returns the steps that add the parts back, in order. */
    static Deque<Runnable> takeApart(Node view) {
        IncrementalAttacher parts = new IncrementalAttacher();
        parts.removeChildren(view);
        return parts.steps;
    }

    private void removeChildren(Node node) {
        if (node instanceof BorderPane pane) {
            for (ObjectProperty<Node> place :
                    List.of(pane.topProperty(), pane.centerProperty(), pane.bottomProperty())) {
                Node part = place.get();
                if (part != null) {
                    place.set(null);
                    addBackLater(part, () -> place.set(part));
                }
            }
        } else if (node instanceof StackPane || node instanceof VBox || isBar(node)) {
            List<Node> children = ((Pane) node).getChildren();
            List<Node> parts = List.copyOf(children);
            children.clear();
            parts.forEach(part -> addBackLater(part, () -> children.add(part)));
        } else if (node instanceof SplitPane split) {
            // The items stay, because removing them would lose the dividers' positions.
            split.getItems().forEach(this::removeChildren);
        } else if (node instanceof TableView<?> table && table.getSkin() == null) {
            // Only a table that was never shown, because removing columns loses the sort order.
            removeColumns(table);
        }
    }

    private <T> void removeColumns(TableView<T> table) {
        List<TableColumn<T, ?>> columns = List.copyOf(table.getColumns());
        table.getColumns().clear();
        steps.add(() -> table.getColumns().setAll(columns));
    }

    private static boolean isBar(Node node) {
        return node instanceof HBox && node.getStyleClass().contains("bar");
    }

    private void addBackLater(Node part, Runnable putBack) {
        steps.add(() -> {
            putBack.run();
            part.applyCss();
        });
        removeChildren(part);
    }
}
