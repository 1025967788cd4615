package dev.telltale.internal.ui.widget;

import dev.telltale.internal.client.profile.TimeKind;
import dev.telltale.internal.client.profile.TimeShares;
import java.util.EnumMap;
import java.util.Map;
import javafx.scene.AccessibleRole;
import javafx.scene.layout.Region;
import javafx.scene.shape.Rectangle;
import javafx.scene.shape.Shape;

/** A bar of where time goes, with a colour for each kind of time. base.css defines the colours. */
public final class TimeBar extends Region {
    private static final double HEIGHT = 10;

    private final Map<TimeKind, Rectangle> parts = new EnumMap<>(TimeKind.class);
    private TimeShares shares = TimeShares.NONE;

    public TimeBar(double width) {
        for (TimeKind kind : TimeKind.values()) {
            Rectangle part = new Rectangle(0, HEIGHT);
            part.setManaged(false);
            paint(part, kind);
            parts.put(kind, part);
        }
        getChildren().addAll(parts.values());
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        setMinSize(0, HEIGHT);
        setPrefSize(width, HEIGHT);
        setMaxHeight(HEIGHT);
    }

    /** Gives any shape, such as the dot of a legend, the colour of a kind. */
    public static void paint(Shape shape, TimeKind kind) {
        Widgets.restyle(shape, "time-" + kind.id());
    }

    public void show(TimeShares next) {
        if (!next.equals(shares)) {
            shares = next;
            setAccessibleText(next.describe());
            requestLayout();
        }
    }

    @Override
    protected void layoutChildren() {
        double reached = 0;
        for (Map.Entry<TimeKind, Rectangle> part : parts.entrySet()) {
            double from = Math.rint(reached * getWidth());
            reached += shares.share(part.getKey());
            double width = Math.rint(reached * getWidth()) - from;
            part.getValue().setX(from);
            // A gap parts neighbours for those who cannot tell their colours apart.
            part.getValue().setWidth(width > 2 ? width - 1 : width);
        }
    }
}
