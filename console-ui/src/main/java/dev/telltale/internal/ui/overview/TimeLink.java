package dev.telltale.internal.ui.overview;

import dev.telltale.internal.protocol.Text;
import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.StateColors;
import dev.telltale.internal.ui.widget.TimeBar;
import dev.telltale.internal.ui.widget.Widgets;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.scene.shape.Circle;
import org.jspecify.annotations.Nullable;

/** One part of a row's time, as a button. It is filled anew and never replaced, so that no click is lost in an update. */
final class TimeLink extends Button {
    private static final int MAX_CHARS = 300;

    private final Circle dot = StateColors.dot();
    private final Label share = Widgets.label("", "share");
    private final Label what = Widgets.label("");
    private final Label more = Widgets.label("", "muted");
    private @Nullable NavigationTarget place;

    TimeLink(ViewContext context) {
        share.setGraphic(dot);
        share.setMinWidth(USE_PREF_SIZE);
        HBox face = new HBox(8, share, new VBox(what, more));
        setGraphic(face);
        setMinWidth(0);
        setMinHeight(USE_PREF_SIZE);
        setMaxWidth(Double.MAX_VALUE);
        getStyleClass().setAll("time-link");
        setOnAction(event -> {
            if (place != null) {
                context.go(place);
            }
        });
        setOnMouseEntered(entered ->
                setTooltip(new Tooltip(what.getText() + (more.getText().isEmpty() ? "" : "\n" + more.getText()))));
    }

    void show(RowDetails.@Nullable Link link) {
        Widgets.showIf(this, link != null);
        if (link != null) {
            place = link.place();
            TimeBar.paint(dot, link.kind());
            share.setText(Math.round(link.share() * 100) + "%");
            what.setText(
                    Text.escape(link.text().substring(0, Math.min(link.text().length(), MAX_CHARS))));
            more.setText(Text.escape(link.more()));
            Widgets.showIf(more, !link.more().isEmpty());
            setMouseTransparent(place == null);
            setFocusTraversable(place != null);
            setAccessibleText(share.getText() + " " + what.getText() + " " + more.getText());
        }
    }
}
