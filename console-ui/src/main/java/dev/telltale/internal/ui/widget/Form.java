package dev.telltale.internal.ui.widget;

import atlantafx.base.theme.Styles;
import dev.telltale.internal.protocol.Text;
import javafx.application.Platform;
import javafx.beans.value.ChangeListener;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** A dialog drawn over the window. It stays open, and keeps what was typed, until its action has succeeded. */
public final class Form {
    private final VBox rows = new VBox(10);
    private final Label refusal = Widgets.paragraph("", Styles.DANGER);
    private final Button submit;
    private final Button cancel = new Button("Cancel");
    private final StackPane backdrop;
    private final ChangeListener<@Nullable Node> keepFocus = (focus, before, after) -> keepFocus(after);
    private @Nullable Control first;
    private @Nullable Node focusBefore;

    public Form(String title, String verb) {
        submit = new Button(verb);
        submit.setId("form-submit");
        submit.setDefaultButton(true);
        cancel.setOnAction(event -> close());
        refusal.setId("form-refusal");
        Widgets.showIf(refusal, false);
        VBox card = new VBox(
                14, Widgets.label(title, "heading"), rows, refusal, new HBox(8, Widgets.spacer(), cancel, submit));
        card.getStyleClass().add("form");
        card.setMaxSize(560, Region.USE_PREF_SIZE);
        backdrop = new StackPane(card);
        backdrop.getStyleClass().add("scrim");
        backdrop.addEventFilter(KeyEvent.KEY_PRESSED, key -> {
            if (key.getCode() == KeyCode.ESCAPE) {
                key.consume();
                close();
            }
        });
    }

    public static boolean isOpenIn(Scene scene) {
        return scene.getRoot().getChildrenUnmodifiable().stream()
                .anyMatch(node -> node.getStyleClass().contains("scrim"));
    }

    public TextField field(String id, String label, String example) {
        TextField field = Widgets.field(id, example);
        row(label, field);
        return field;
    }

    /** Returns the row, so that it can be hidden. */
    public Node row(String label, Control control) {
        Label name = Widgets.label(label, "muted");
        name.setMinWidth(104);
        name.setLabelFor(control);
        if (!label.isEmpty() && !(control instanceof Label)) {
            control.setAccessibleText(label);
        }
        control.setMaxWidth(Double.MAX_VALUE);
        HBox.setHgrow(control, Priority.ALWAYS);
        HBox row = new HBox(8, name, control);
        row.setAlignment(Pos.CENTER_LEFT);
        rows.getChildren().add(row);
        if (first == null && control.isFocusTraversable()) {
            first = control;
        }
        return row;
    }

    public void add(Node node) {
        rows.getChildren().add(node);
    }

    /** The action must call {@link #close} or {@link #refuse}, now or later. */
    public void open(Node anywhereInWindow, Runnable action) {
        submit.setOnAction(event -> {
            submit.setDisable(true);
            action.run();
        });
        Scene scene = anywhereInWindow.getScene();
        focusBefore = scene.getFocusOwner();
        ((Pane) scene.getRoot()).getChildren().add(backdrop);
        scene.focusOwnerProperty().addListener(keepFocus);
        (first == null ? submit : first).requestFocus();
    }

    /** Opens it as a message, with one button. */
    public void inform(Node anywhereInWindow) {
        Widgets.showIf(cancel, false);
        open(anywhereInWindow, this::close);
    }

    public void refuse(String reason) {
        refusal.setText(Text.escape(reason));
        Widgets.showIf(refusal, true);
        submit.setDisable(false);
    }

    public void close() {
        if (backdrop.getParent() instanceof Pane parent) {
            backdrop.getScene().focusOwnerProperty().removeListener(keepFocus);
            parent.getChildren().remove(backdrop);
            if (focusBefore != null) {
                focusBefore.requestFocus();
            }
        }
    }

    private void keepFocus(@Nullable Node focused) {
        Node at = focused;
        while (at != null && !at.getStyleClass().contains("scrim")) {
            at = at.getParent();
        }
        if (at == null && focused != null) {
            Platform.runLater((first == null ? submit : first)::requestFocus);
        }
    }
}
