package dev.telltale.internal.ui.widget;

import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.javafx.FontIcon;

/** Shown in place of empty content. It tells the user what to do next. */
public final class EmptyState extends VBox {
    private final Label title = Widgets.label("", "heading");
    private final Label advice = Widgets.paragraph("", "muted");

    public EmptyState(Ikon icon, String title, String advice, Node... actions) {
        getStyleClass().add("empty-state");
        getChildren().addAll(new FontIcon(icon), this.title, this.advice);
        getChildren().addAll(actions);
        say(title, advice);
    }

    public void say(String newTitle, String newAdvice) {
        title.setText(newTitle);
        advice.setText(newAdvice);
    }
}
