package dev.telltale.internal.ui.window;

import javafx.scene.SnapshotParameters;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.image.Image;
import javafx.scene.paint.Color;
import javafx.scene.shape.StrokeLineCap;
import javafx.scene.shape.StrokeLineJoin;

/** A pulse on a blue square, for the task bar. It is the same in both themes. */
final class WindowIcon {
    private WindowIcon() {}

    static Image draw() {
        Canvas canvas = new Canvas(64, 64);
        GraphicsContext pen = canvas.getGraphicsContext2D();
        pen.setFill(Color.web("#1f6feb"));
        pen.fillRoundRect(0, 0, 64, 64, 28, 28);
        pen.setStroke(Color.WHITE);
        pen.setLineWidth(5);
        pen.setLineCap(StrokeLineCap.ROUND);
        pen.setLineJoin(StrokeLineJoin.ROUND);
        pen.strokePolyline(new double[] {11, 20, 27, 37, 44, 53}, new double[] {32, 32, 15, 49, 32, 32}, 6);
        SnapshotParameters clear = new SnapshotParameters();
        clear.setFill(Color.TRANSPARENT);
        return canvas.snapshot(clear, null);
    }
}
