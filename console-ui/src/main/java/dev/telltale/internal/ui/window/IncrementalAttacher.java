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
 * Takes a view apart, so that it can go into the scene a part at a time. JavaFX styles all that is in the scene before
 * it draws a frame, and cannot safely do so on another thread. What scrolls is left whole, and so is any row but a bar.
 */
final class IncrementalAttacher {
    private final Deque<Runnable> steps = new ArrayDeque<>();

    private IncrementalAttacher() {}

    /** Returns the steps that put it together again, in order. */
    static Deque<Runnable> takeApart(Node view) {
        IncrementalAttacher parts = new IncrementalAttacher();
        parts.empty(view);
        return parts.steps;
    }

    private void empty(Node node) {
        if (node instanceof BorderPane pane) {
            for (ObjectProperty<Node> place :
                    List.of(pane.topProperty(), pane.centerProperty(), pane.bottomProperty())) {
                Node part = place.get();
                if (part != null) {
                    place.set(null);
                    later(part, () -> place.set(part));
                }
            }
        } else if (node instanceof StackPane || node instanceof VBox || isBar(node)) {
            List<Node> children = ((Pane) node).getChildren();
            List<Node> parts = List.copyOf(children);
            children.clear();
            parts.forEach(part -> later(part, () -> children.add(part)));
        } else if (node instanceof SplitPane split) {
            // Its dividers would go with its items.
            split.getItems().forEach(this::empty);
        } else if (node instanceof TableView<?> table && table.getSkin() == null) {
            // Only a new one, which has no sort order to lose.
            takeColumns(table);
        }
    }

    private <T> void takeColumns(TableView<T> table) {
        List<TableColumn<T, ?>> columns = List.copyOf(table.getColumns());
        table.getColumns().clear();
        steps.add(() -> table.getColumns().setAll(columns));
    }

    private static boolean isBar(Node node) {
        return node instanceof HBox && node.getStyleClass().contains("bar");
    }

    private void later(Node part, Runnable putBack) {
        steps.add(() -> {
            putBack.run();
            part.applyCss();
        });
        empty(part);
    }
}
