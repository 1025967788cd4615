package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.Viewport;
import javafx.scene.Cursor;
import javafx.scene.Node;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;

/** Turns the mouse, the touchpad and the keyboard into moves and selections. */
final class Gestures {
    /** One notch of a wheel scrolls 40 pixels, and so zooms by about a third. */
    private static final double ZOOM_PER_PIXEL = 0.007;

    private static final double KEY_ZOOM = 1.6;
    private static final double KEY_PAN = 0.15;

    private final FlameGraph graph;
    private final GraphState state;
    private final Viewport viewport;
    private double lastX;
    private double lastY;

    Gestures(FlameGraph graph, GraphState state) {
        this.graph = graph;
        this.state = state;
        this.viewport = state.viewport;
    }

    void listenTo(Node canvas) {
        canvas.setOnScroll(this::scroll);
        canvas.setOnZoom(pinch -> {
            viewport.zoom(pinch.getZoomFactor(), pinch.getX());
            graph.moved();
        });
        canvas.setOnMouseMoved(event -> graph.hover(event.getX(), event.getY()));
        canvas.setOnMouseExited(event -> graph.moved());
        canvas.setOnMousePressed(event -> {
            graph.requestFocus();
            lastX = event.getX();
            lastY = event.getY();
        });
        canvas.setOnMouseDragged(event -> {
            canvas.setCursor(Cursor.CLOSED_HAND);
            viewport.pan(lastX - event.getX(), lastY - event.getY());
            lastX = event.getX();
            lastY = event.getY();
            graph.moved();
        });
        canvas.setOnMouseReleased(event -> canvas.setCursor(null));
        canvas.setOnMouseClicked(this::click);
        graph.setOnKeyPressed(this::key);
    }

    private void scroll(ScrollEvent event) {
        // With Shift, some systems turn the wheel sideways and some do not.
        if (event.isShiftDown()) {
            viewport.pan(0, -event.getDeltaX() - event.getDeltaY());
        } else if (Math.abs(event.getDeltaX()) > Math.abs(event.getDeltaY())) {
            viewport.pan(-event.getDeltaX(), 0);
        } else {
            viewport.zoom(Math.exp(event.getDeltaY() * ZOOM_PER_PIXEL), event.getX());
        }
        graph.moved();
        event.consume();
    }

    private void click(MouseEvent event) {
        if (event.getButton() != MouseButton.PRIMARY || !event.isStillSincePress()) {
            return;
        }
        int box = viewport.boxAt(event.getX(), event.getY() - FlamePainter.RULER_PIXELS);
        if (event.getClickCount() % 2 == 0) {
            fit(box);
            graph.moved();
        } else if (box != FlameLayout.NONE) {
            graph.select(box);
        }
    }

    private void key(KeyEvent event) {
        if (event.isShortcutDown() || event.isAltDown() || state.flame.size() == 0) {
            return;
        }
        switch (event.getCode()) {
            case W, PLUS, EQUALS, ADD -> viewport.zoom(KEY_ZOOM, anchorX());
            case S, MINUS, SUBTRACT -> viewport.zoom(1 / KEY_ZOOM, anchorX());
            case A -> viewport.pan(-KEY_PAN * viewport.width(), 0);
            case D -> viewport.pan(KEY_PAN * viewport.width(), 0);
            case PAGE_UP -> viewport.pan(0, Viewport.BOX_PIXELS - viewport.height());
            case PAGE_DOWN -> viewport.pan(0, viewport.height() - Viewport.BOX_PIXELS);
            case ENTER, F -> fit(state.selected);
            case HOME, DIGIT0, NUMPAD0, ESCAPE -> fit(FlameLayout.NONE);
            case E -> graph.goTo(state.flame.failed().next(state.selected, !event.isShiftDown()));
            case UP, DOWN, LEFT, RIGHT -> graph.goTo(state.selected == FlameLayout.NONE ? 0 : neighbour(event));
            default -> {
                return;
            }
        }
        graph.moved();
        event.consume();
    }

    private int neighbour(KeyEvent event) {
        FlameLayout flame = state.flame;
        int box = state.selected;
        // The end of one level leads to the start of the next, so every box can be reached, in every lane.
        return switch (event.getCode()) {
            case UP -> flame.parent(box);
            case DOWN -> flame.firstChild(box);
            case LEFT -> box == 0 ? FlameLayout.NONE : box - 1;
            default -> box + 1 == flame.size() ? FlameLayout.NONE : box + 1;
        };
    }

    private void fit(int box) {
        if (box == FlameLayout.NONE) {
            viewport.fitAll();
        } else {
            viewport.fit(box);
        }
    }

    /** The middle of the visible part of the selection, or the middle of the screen. */
    private double anchorX() {
        if (state.selected != FlameLayout.NONE) {
            double left = Math.max(0, viewport.x(state.flame.left(state.selected)));
            double right = Math.min(viewport.width(), viewport.x(state.flame.right(state.selected)));
            if (left <= right) {
                return (left + right) / 2;
            }
        }
        return viewport.width() / 2;
    }
}
