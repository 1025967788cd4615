package dev.telltale.internal.ui.window;

import dev.telltale.internal.ui.view.SavedLayout;
import java.util.List;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Rectangle2D;
import javafx.scene.Parent;
import javafx.scene.Scene;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import javafx.util.Duration;

/** The window's remembered size and place. They are used only if they fit the screens that are connected now. */
final class WindowPlacement {
    private static final double MIN_WIDTH = 900;
    private static final double MIN_HEIGHT = 560;
    private static final double MAX_PIXELS = 100_000;
    private static final double MAX_FRAME = 40;
    private static final Duration SETTLING_TIME = Duration.seconds(2);

    private WindowPlacement() {}

    static Scene scene(Parent root, SavedLayout layout) {
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        return new Scene(root, width(screen, layout), height(screen, layout));
    }

    private static double width(Rectangle2D screen, SavedLayout layout) {
        return Math.min(screen.getWidth(), layout.number("width", MIN_WIDTH, MAX_PIXELS, 1320));
    }

    private static double height(Rectangle2D screen, SavedLayout layout) {
        return Math.min(screen.getHeight(), layout.number("height", MIN_HEIGHT, MAX_PIXELS, 820));
    }

    static void restore(Stage stage, SavedLayout layout) {
        stage.setMinWidth(MIN_WIDTH);
        stage.setMinHeight(MIN_HEIGHT);
        place(stage, layout);
        if (layout.flag("maximized", false)) {
            stage.setMaximized(true);
            placeWhenFirstRestored(stage, layout);
        }
        correctFirstBounds(stage, layout);
    }

    private static void place(Stage stage, SavedLayout layout) {
        double x = layout.number("x", -MAX_PIXELS, MAX_PIXELS, Double.NaN);
        double y = layout.number("y", -MAX_PIXELS, MAX_PIXELS, Double.NaN);
        // Enough of the title bar must be on a screen for the user to drag it.
        if (Double.isNaN(x + y)
                || Screen.getScreensForRectangle(x + 100, y + 10, 1, 1).isEmpty()) {
            // JavaFX's own centring can leave the title bar above the screen under a window manager.
            Rectangle2D screen = Screen.getPrimary().getVisualBounds();
            x = screen.getMinX() + Math.floor((screen.getWidth() - width(screen, layout)) / 2);
            y = screen.getMinY() + Math.floor((screen.getHeight() - height(screen, layout)) / 3);
        }
        stage.setX(x);
        stage.setY(y);
    }

    /** A window manager does not know the normal size of a window that opened maximised. */
    private static void placeWhenFirstRestored(Stage stage, SavedLayout layout) {
        stage.maximizedProperty().addListener(new ChangeListener<>() {
            @Override
            public void changed(ObservableValue<? extends Boolean> maximized, Boolean before, Boolean after) {
                maximized.removeListener(this);
                // The window manager's own size arrives just after the change of state, and ours must come later.
                PauseTransition delay = new PauseTransition(Duration.millis(200));
                delay.setOnFinished(event -> {
                    if (!stage.isMaximized()) {
                        stage.sizeToScene();
                        place(stage, layout);
                    }
                });
                delay.play();
            }
        });
    }

    /**
     * Under a window manager, GTK forgets the size that was asked for before the window appeared, and shrinks it to the
     * minimum just afterwards. Sometimes it also moves it to the screen's corner. Asking again works only after that.
     */
    private static void correctFirstBounds(Stage stage, SavedLayout layout) {
        Scene scene = stage.getScene();
        ChangeListener<Number> onChange = (property, before, after) -> Platform.runLater(() -> {
            if (stage.isMaximized()) {
                return;
            }
            boolean shrunk = scene.getWidth() <= MIN_WIDTH && scene.getHeight() <= MIN_HEIGHT;
            if (shrunk) {
                stage.sizeToScene();
            }
            if (shrunk || (Math.abs(stage.getX()) < MAX_FRAME && Math.abs(stage.getY()) < MAX_FRAME)) {
                place(stage, layout);
            }
        });
        List<ObservableValue<Number>> bounds =
                List.of(scene.widthProperty(), scene.heightProperty(), stage.xProperty(), stage.yProperty());
        bounds.forEach(property -> property.addListener(onChange));
        // After this time, a change is the user's own choice.
        PauseTransition settling = new PauseTransition(SETTLING_TIME);
        settling.setOnFinished(settled -> bounds.forEach(property -> property.removeListener(onChange)));
        stage.addEventHandler(WindowEvent.WINDOW_SHOWN, shown -> settling.play());
    }

    static void store(Stage stage, SavedLayout layout) {
        layout.put("maximized", stage.isMaximized());
        if (!stage.isMaximized() && !stage.isIconified()) {
            layout.put("x", Math.round(stage.getX()));
            layout.put("y", Math.round(stage.getY()));
            // The minimum includes the frame, so the scene can be a little smaller than it.
            layout.put("width", Math.round(Math.max(MIN_WIDTH, stage.getScene().getWidth())));
            layout.put(
                    "height", Math.round(Math.max(MIN_HEIGHT, stage.getScene().getHeight())));
        }
    }
}
