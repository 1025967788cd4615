package dev.telltale.internal.ui.window;

import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.widget.Widgets;
import javafx.animation.PauseTransition;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.StackPane;
import javafx.util.Duration;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** A message that floats over the views, so that nothing moves when it appears or disappears. */
final class Toast extends HBox {
    private static final int MAX_CHARS = 900;
    private static final int MILLIS_PER_CHAR = 55;

    private final FontIcon icon = new FontIcon(Feather.INFO);
    private final Label text = Widgets.paragraph("");
    private final PauseTransition timer = new PauseTransition();
    private boolean isFailure;

    Toast() {
        setId("toast");
        text.setMaxWidth(620);
        getChildren().addAll(icon, text, Widgets.iconButton("Dismiss", Feather.X, () -> setVisible(false)));
        setMaxSize(USE_PREF_SIZE, USE_PREF_SIZE);
        setVisible(false);
        StackPane.setAlignment(this, Pos.BOTTOM_CENTER);
        StackPane.setMargin(this, new Insets(0, 16, 44, 16));
        timer.setOnFinished(event -> setVisible(false));
    }

    /** @param failure whether it stays until it is dismissed */
    void show(String message, boolean failure) {
        isFailure = failure;
        text.setText(Text.escape(message.length() > MAX_CHARS ? message.substring(0, MAX_CHARS) + "…" : message));
        icon.setIconCode(failure ? Feather.ALERT_CIRCLE : Feather.INFO);
        getStyleClass().setAll(failure ? "failure" : "notice");
        setVisible(true);
        timer.stop();
        if (!failure) {
            timer.setDuration(
                    Duration.millis(2_500 + MILLIS_PER_CHAR * text.getText().length()));
            timer.playFromStart();
        }
    }

    /** Hides a notice, because it was about the previous view. A failure stays. */
    void hideNotice() {
        setVisible(isVisible() && isFailure);
    }
}
