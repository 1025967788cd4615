package dev.telltale.internal.ui.chart;

import dev.telltale.internal.ui.view.Palette;
import java.util.ArrayList;
import java.util.List;
import javafx.geometry.VPos;
import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.layout.Region;
import javafx.scene.paint.Color;
import javafx.scene.text.Font;
import javafx.scene.text.FontWeight;
import javafx.scene.text.Text;
import javafx.scene.text.TextAlignment;

/** A titled chart that fills its space, and is redrawn at most once a frame. */
abstract class Plot extends Region {
    static final double TOP = 58;
    static final double BOTTOM = 26;
    static final double SIDE = 16;
    static final double LEGEND_Y = 37;

    private static final Font TEXT = Font.font("Inter", 11);
    private static final Font TITLE = Font.font("Inter", FontWeight.BOLD, 12);

    private final Canvas canvas = new Canvas();
    private final Palette palette = new Palette(this::requestLayout);
    private final List<Palette.Swatch> seriesColors = new ArrayList<>();
    private final Text textMeasurer = new Text();
    private String title = "";

    final Palette.Swatch foreground = palette.add("-color-fg-default");
    final Palette.Swatch muted = palette.add("-color-fg-muted");
    final Palette.Swatch grid = palette.add("-color-border-subtle");
    final GraphicsContext graphics = canvas.getGraphicsContext2D();

    Plot() {
        for (SeriesColor tone : SeriesColor.values()) {
            seriesColors.add(palette.add(tone.css()));
        }
        textMeasurer.setFont(TEXT);
        canvas.setManaged(false);
        getChildren().addAll(palette, canvas);
        getStyleClass().add("plot");
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        setPrefSize(300, 180);
        setMinSize(120, 120);
    }

    abstract void draw(double width, double height);

    final void setTitle(String newTitle) {
        title = newTitle;
        requestLayout();
    }

    final String title() {
        return title;
    }

    @Override
    protected final void layoutChildren() {
        canvas.setWidth(getWidth());
        canvas.setHeight(getHeight());
        graphics.clearRect(0, 0, getWidth(), getHeight());
        graphics.setTextBaseline(VPos.CENTER);
        graphics.setFont(TITLE);
        drawText(title, SIDE, 18, TextAlignment.LEFT, foreground.get());
        graphics.setFont(TEXT);
        draw(getWidth(), getHeight());
    }

    final Color color(SeriesColor tone) {
        return seriesColors.get(tone.ordinal()).get();
    }

    final void drawText(String text, double x, double y, TextAlignment alignment, Color color) {
        graphics.setFill(color);
        graphics.setTextAlign(alignment);
        graphics.fillText(text, Math.rint(x), Math.rint(y));
    }

    final void drawGridLine(double fromX, double toX, double y) {
        graphics.setFill(grid.get());
        graphics.fillRect(fromX, Math.rint(y), toX - fromX, 1);
    }

    final double widthOf(String text) {
        textMeasurer.setText(text);
        return textMeasurer.getLayoutBounds().getWidth();
    }

    final void drawEmptyMessage(String text) {
        drawText(text, getWidth() / 2, getHeight() / 2 + 10, TextAlignment.CENTER, muted.get());
    }
}
