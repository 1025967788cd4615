package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.view.SavedLayout;
import javafx.geometry.Rectangle2D;
import javafx.scene.Parent;
import javafx.scene.Scene;
import javafx.stage.Screen;
import javafx.stage.Stage;

/** The window's remembered size and place. They are used only as far as they fit the screens of today. */
final class WindowPlacement {
    private static final double MIN_WIDTH = 900;
    private static final double MIN_HEIGHT = 560;
    private static final double FAR = 100_000;

    private WindowPlacement() {}

    static Scene scene(Parent root, SavedLayout layout) {
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        return new Scene(
                root,
                Math.min(screen.getWidth(), layout.number("width", MIN_WIDTH, FAR, 1320)),
                Math.min(screen.getHeight(), layout.number("height", MIN_HEIGHT, FAR, 820)));
    }

    static void restore(Stage stage, SavedLayout layout) {
        stage.setMinWidth(MIN_WIDTH);
        stage.setMinHeight(MIN_HEIGHT);
        double x = layout.number("x", -FAR, FAR, Double.NaN);
        double y = layout.number("y", -FAR, FAR, Double.NaN);
        // Enough of the title bar must be on a screen for the user to drag it.
        if (!Double.isNaN(x + y)
                && !Screen.getScreensForRectangle(x + 100, y + 10, 1, 1).isEmpty()) {
            stage.setX(x);
            stage.setY(y);
        }
        stage.setMaximized(layout.flag("maximized", false));
    }

    static void store(Stage stage, SavedLayout layout) {
        layout.put("maximized", stage.isMaximized());
        if (!stage.isMaximized() && !stage.isIconified()) {
            layout.put("x", Math.round(stage.getX()));
            layout.put("y", Math.round(stage.getY()));
            layout.put("width", Math.round(stage.getScene().getWidth()));
            layout.put("height", Math.round(stage.getScene().getHeight()));
        }
    }
}
