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

/** A titled chart that fills its room, and is redrawn at most once a frame. */
abstract class Plot extends Region {
    static final double TOP = 58;
    static final double BOTTOM = 26;
    static final double SIDE = 16;
    static final double LEGEND_Y = 37;

    private static final Font TEXT = Font.font("Inter", 11);
    private static final Font TITLE = Font.font("Inter", FontWeight.BOLD, 12);

    private final Canvas canvas = new Canvas();
    private final Palette palette = new Palette(this::requestLayout);
    private final List<Palette.Swatch> tones = new ArrayList<>();
    private final Text ruler = new Text();
    private String title = "";

    final Palette.Swatch ink = palette.add("-color-fg-default");
    final Palette.Swatch muted = palette.add("-color-fg-muted");
    final Palette.Swatch grid = palette.add("-color-border-subtle");
    final GraphicsContext pen = canvas.getGraphicsContext2D();

    Plot() {
        for (SeriesColor tone : SeriesColor.values()) {
            tones.add(palette.add(tone.css()));
        }
        ruler.setFont(TEXT);
        canvas.setManaged(false);
        getChildren().addAll(palette, canvas);
        getStyleClass().add("plot");
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        setPrefSize(300, 180);
        setMinSize(120, 120);
    }

    abstract void draw(double width, double height);

    final void retitle(String newTitle) {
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
        pen.clearRect(0, 0, getWidth(), getHeight());
        pen.setTextBaseline(VPos.CENTER);
        pen.setFont(TITLE);
        write(title, SIDE, 18, TextAlignment.LEFT, ink.get());
        pen.setFont(TEXT);
        draw(getWidth(), getHeight());
    }

    final Color color(SeriesColor tone) {
        return tones.get(tone.ordinal()).get();
    }

    final void write(String text, double x, double y, TextAlignment alignment, Color color) {
        pen.setFill(color);
        pen.setTextAlign(alignment);
        pen.fillText(text, Math.rint(x), Math.rint(y));
    }

    final void rule(double fromX, double toX, double y) {
        pen.setFill(grid.get());
        pen.fillRect(fromX, Math.rint(y), toX - fromX, 1);
    }

    final double widthOf(String text) {
        ruler.setText(text);
        return ruler.getLayoutBounds().getWidth();
    }

    final void sayEmpty(String text) {
        write(text, getWidth() / 2, getHeight() / 2 + 10, TextAlignment.CENTER, muted.get());
    }
}
