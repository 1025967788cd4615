package dev.telltale.internal.ui.widget;

import dev.telltale.internal.protocol.sample.Activity;
import javafx.scene.shape.Circle;

/** The colour of each thread state, which base.css defines. It is the same in every view. */
public final class StateColors {
    private StateColors() {}

    /** The name of the looked-up colour. */
    public static String css(Activity state) {
        return "-color-state-" + state.id();
    }

    public static Circle dot() {
        return new Circle(4);
    }

    public static void paint(Circle dot, Activity state) {
        Widgets.restyle(dot, "state-" + state.id());
    }
}
