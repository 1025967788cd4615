package dev.telltale.internal.ui.view;

import javafx.scene.Group;
import javafx.scene.paint.Color;
import javafx.scene.shape.Rectangle;

/** The theme's colours for drawing on a Canvas. Put it in the scene beside the canvas; it takes no room. */
public final class Palette extends Group {
    private final Runnable changed;

    /** @param changed called for each colour that changes, so it should only ask for a redraw */
    public Palette(Runnable changed) {
        this.changed = changed;
        setManaged(false);
    }

    /** @param css a looked-up colour, such as {@code -color-fg-muted} */
    public Swatch add(String css) {
        Rectangle sample = new Rectangle();
        sample.setStyle("-fx-fill: " + css + ";");
        sample.fillProperty().addListener((fill, before, after) -> changed.run());
        getChildren().add(sample);
        return () -> sample.getFill() instanceof Color color ? color : Color.GRAY;
    }

    /** One colour of the current theme. */
    public interface Swatch {
        Color get();
    }
}
