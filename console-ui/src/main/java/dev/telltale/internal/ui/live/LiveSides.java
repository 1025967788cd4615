package dev.telltale.internal.ui.live;

import dev.telltale.internal.ui.view.NavigationTarget;
import dev.telltale.internal.ui.view.ViewContext;
import dev.telltale.internal.ui.widget.SegmentedButtons;
import javafx.application.Platform;
import javafx.scene.Node;

/** The switch between the two sides of Live, which are two views under one tab. */
public final class LiveSides {
    private static final String ROUTES = "Routes";
    private static final String NAMES = "Names";

    private LiveSides() {}

    /** @param onRoutes whether it is for the view of routes, and so leads to the names */
    public static Node switchTo(ViewContext context, boolean onRoutes) {
        String own = onRoutes ? ROUTES : NAMES;
        SegmentedButtons sides = new SegmentedButtons(ROUTES, NAMES);
        sides.getChildren().get(onRoutes ? 1 : 0).setId(onRoutes ? "to-names" : "to-routes");
        sides.choose(own);
        sides.onChange(() -> {
            if (!sides.chosen().equals(own)) {
                context.go(onRoutes ? new NavigationTarget.Figures("", false) : new NavigationTarget.Routes(null));
                Platform.runLater(() -> sides.choose(own));
            }
        });
        return sides;
    }
}
