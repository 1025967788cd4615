package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.ui.spans.flame.BoxStyle;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.FlameOverview;
import dev.telltale.internal.ui.spans.flame.Viewport;
import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;

/**
 * A small picture of the whole graph, with a frame that shows the viewport. Dragging the frame moves it. Dragging
 * elsewhere draws a new frame.
 */
final class Minimap extends Region {
    static final int HEIGHT = FlameOverview.ROWS + 8;

    private static final double MIN_WINDOW_PIXELS = 4;

    private final GraphState state;
    private final GraphColors colors;
    private final Runnable moved;
    private final Canvas canvas = new Canvas();
    private final Region window = new Region();
    private FlameOverview overview = new FlameOverview(FlameLayout.empty());
    private boolean stale;
    private boolean grabbed;
    private double pressedUnits;
    private double pressedLeftUnits;

    Minimap(GraphState state, GraphColors colors, Runnable moved) {
        this.state = state;
        this.colors = colors;
        this.moved = moved;
        getStyleClass().add("minimap");
        setAccessibleRole(AccessibleRole.IMAGE_VIEW);
        setAccessibleText("Overview of the graph");
        window.getStyleClass().add("window");
        window.setManaged(false);
        getChildren().addAll(canvas, window);
        setOnMousePressed(this::press);
        setOnMouseDragged(this::drag);
        setOnMouseClicked(this::click);
    }

    void show(FlameOverview next) {
        overview = next;
        recolor();
    }

    void recolor() {
        stale = true;
    }

    /** The picture is drawn again only when it has changed, not when the window moves. */
    void update() {
        if (stale || canvas.getWidth() != getWidth()) {
            stale = false;
            paint();
        }
        Viewport viewport = state.viewport;
        double scale = getWidth() / (state.flame.right() - state.flame.left());
        double width = Math.max(MIN_WINDOW_PIXELS, viewport.widthUnits() * scale);
        double x = Math.min(getWidth() - width, (viewport.leftUnits() - state.flame.left()) * scale);
        boolean deep = viewport.contentHeight() > viewport.height();
        double perPixel = HEIGHT / viewport.contentHeight();
        double height = deep ? Math.max(MIN_WINDOW_PIXELS, viewport.height() * perPixel) : HEIGHT;
        double y = Math.min(HEIGHT - height, viewport.scrollY() * perPixel);
        window.resizeRelocate(Math.rint(x), Math.rint(y), Math.rint(width), Math.rint(height));
        window.setVisible(deep || !viewport.showsAll());
    }

    private void paint() {
        canvas.setWidth(getWidth());
        canvas.setHeight(HEIGHT);
        GraphicsContext g = canvas.getGraphicsContext2D();
        g.clearRect(0, 0, getWidth(), HEIGHT);
        FlameLayout flame = state.flame;
        double scale = getWidth() / FlameOverview.COLUMNS;
        for (int row = 0; row < FlameOverview.ROWS; row++) {
            for (int from = 0, to = 1; from < FlameOverview.COLUMNS; from = to++) {
                int box = overview.box(from, row);
                while (to < FlameOverview.COLUMNS && alike(box, overview.box(to, row))) {
                    to++;
                }
                if (box != FlameLayout.NONE) {
                    g.setFill(
                            flame.look(box) == BoxStyle.RUNNING
                                    ? colors.blend(colors.accent, 0.4)
                                    : colors.fill(flame, box));
                    g.fillRect(Math.floor(from * scale), row + 4, Math.ceil((to - from) * scale), 1);
                }
            }
        }
    }

    private boolean alike(int one, int other) {
        FlameLayout flame = state.flame;
        return one == FlameLayout.NONE || other == FlameLayout.NONE
                ? one == other
                : flame.tint(one) == flame.tint(other) && flame.look(one) == flame.look(other);
    }

    private void press(MouseEvent event) {
        pressedUnits = units(event);
        pressedLeftUnits = state.viewport.leftUnits();
        grabbed = !state.viewport.showsAll()
                && event.getX() >= window.getLayoutX()
                && event.getX() <= window.getLayoutX() + window.getWidth();
    }

    private void drag(MouseEvent event) {
        if (grabbed) {
            double left = pressedLeftUnits + units(event) - pressedUnits;
            state.viewport.fit(left, left + state.viewport.widthUnits());
        } else if (!event.isStillSincePress() && units(event) != pressedUnits) {
            state.viewport.fit(Math.min(pressedUnits, units(event)), Math.max(pressedUnits, units(event)));
        }
        moved.run();
    }

    private void click(MouseEvent event) {
        Viewport viewport = state.viewport;
        if (event.getClickCount() == 2) {
            viewport.fitAll();
        } else if (event.isStillSincePress()) {
            viewport.fit(units(event) - viewport.widthUnits() / 2, units(event) + viewport.widthUnits() / 2);
            double middle = event.getY() / HEIGHT * viewport.contentHeight();
            viewport.pan(0, middle - viewport.height() / 2 - viewport.scrollY());
        }
        moved.run();
    }

    private double units(MouseEvent event) {
        double share = Math.max(0, Math.min(1, event.getX() / getWidth()));
        return state.flame.left() + share * (state.flame.right() - state.flame.left());
    }
}
