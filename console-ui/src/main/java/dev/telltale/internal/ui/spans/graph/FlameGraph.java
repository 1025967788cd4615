package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.FlameItem;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.FlameOverview;
import dev.telltale.internal.ui.spans.flame.Viewport;
import dev.telltale.internal.ui.view.Theme;
import dev.telltale.internal.ui.widget.Widgets;
import java.util.function.Consumer;
import javafx.geometry.Orientation;
import javafx.scene.AccessibleRole;
import javafx.scene.canvas.Canvas;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollBar;
import javafx.scene.layout.Region;
import org.jspecify.annotations.Nullable;

/** A flame graph with its minimap above it. It is drawn at most once a frame, in the layout pass. */
public final class FlameGraph extends Region {
    private static final double MARGIN = 12;

    private final GraphState state = new GraphState();
    private final GraphColors colors = new GraphColors(this::recolor);
    private final Captions captions = new Captions();
    private final Canvas canvas = new Canvas();
    private final FlamePainter painter = new FlamePainter(canvas.getGraphicsContext2D(), state, colors, captions);
    private final Minimap minimap = new Minimap(state, colors, this::moved);
    private final HoverCard card = new HoverCard();
    private final ScrollBar depth = new ScrollBar();
    /** Never shown: CSS gives it the font that the canvas uses. */
    private final Label fontSample = Widgets.label("", "font-sample");

    private final Consumer<FlameItem> onSelect;
    private double pointerX;
    private double pointerY;
    private boolean stale;
    private boolean syncing;

    /**
     * @param view begins the ids of its nodes
     * @param onSelect called with each item that the user selects
     */
    public FlameGraph(String view, Consumer<FlameItem> onSelect) {
        this.onSelect = onSelect;
        setId(view + "-graph");
        getStyleClass().add("flame-graph");
        minimap.setId(view + "-minimap");
        card.setId(view + "-tooltip");
        getStylesheets().add(Theme.stylesheet(FlameGraph.class, "graph.css"));
        setFocusTraversable(true);
        setAccessibleRole(AccessibleRole.TEXT);
        setAccessibleRoleDescription("flame graph");
        setAccessibleHelp("Arrows move between boxes, Enter fits one, and Home shows all.");
        setMinSize(200, Minimap.HEIGHT + FlamePainter.RULER_PIXELS + Viewport.BOX_PIXELS);
        setPrefSize(600, 300);
        canvas.setId(view + "-canvas");
        fontSample.setVisible(false);
        fontSample.fontProperty().addListener(changed -> redraw());
        depth.setOrientation(Orientation.VERTICAL);
        depth.setAccessibleText("Depth");
        depth.setUnitIncrement(Viewport.BOX_PIXELS);
        depth.valueProperty().addListener((value, before, after) -> {
            if (!syncing) {
                state.viewport.pan(0, after.doubleValue() - state.viewport.scrollY());
                moved();
            }
        });
        getChildren().addAll(colors.palette, fontSample, minimap, canvas, depth, card);
        new Gestures(this, state).listenTo(canvas);
    }

    public FlameLayout flame() {
        return state.flame;
    }

    /** After changing it, call {@link #moved}. */
    public Viewport viewport() {
        return state.viewport;
    }

    public int selected() {
        return state.selected;
    }

    /** @param keepPlace whether this is an update of the graph that is showing, so that zoom and scroll are kept */
    public void show(FlameLayout flame, FlameOverview overview, boolean keepPlace) {
        state.flame = flame;
        state.matches = null;
        state.selected = FlameLayout.NONE;
        state.viewport.show(flame, keepPlace);
        captions.forget();
        minimap.show(overview);
        boolean hovering = card.isVisible();
        moved();
        if (hovering && keepPlace) {
            hover(pointerX, pointerY);
        }
    }

    /** Dims every box but these; with null, none. */
    public void highlight(@Nullable BoxSet matches) {
        if (matches != state.matches) {
            state.matches = matches;
            redraw();
        }
    }

    public void select(int box) {
        state.selected = box;
        FlameItem item = state.flame.item(box);
        setAccessibleText(item.name() + ", " + item.figure());
        onSelect.accept(item);
        redraw();
    }

    /** Selects a box and brings it into view. It does nothing for {@link FlameLayout#NONE}. */
    public void goTo(int box) {
        if (box != FlameLayout.NONE) {
            select(box);
            state.viewport.reveal(box);
            moved();
        }
    }

    /** Requests a redraw, and clears the hovered box. */
    public void moved() {
        state.hovered = FlameLayout.NONE;
        card.setVisible(false);
        redraw();
    }

    void hover(double x, double y) {
        pointerX = x;
        pointerY = y;
        int box = y < FlamePainter.RULER_PIXELS
                ? FlameLayout.NONE
                : state.viewport.boxAt(x, y - FlamePainter.RULER_PIXELS);
        if (box != state.hovered) {
            moved();
            state.hovered = box;
        }
        if (box != FlameLayout.NONE) {
            card.describe(state, x, y - FlamePainter.RULER_PIXELS);
            card.placeNear(x + MARGIN, y + Minimap.HEIGHT, this);
        }
    }

    @Override
    protected void layoutChildren() {
        Viewport viewport = state.viewport;
        double width = Math.max(1, Math.floor(getWidth() - 2 * MARGIN));
        double height = Math.max(1, Math.floor(getHeight() - Minimap.HEIGHT));
        if (!stale && width == canvas.getWidth() && height == canvas.getHeight()) {
            return;
        }
        stale = false;
        canvas.setWidth(width);
        canvas.setHeight(height);
        canvas.relocate(MARGIN, Minimap.HEIGHT);
        viewport.resize(width, height - FlamePainter.RULER_PIXELS);
        minimap.resizeRelocate(MARGIN, 0, width, Minimap.HEIGHT);
        minimap.update();
        layOutScrollBar();
        captions.use(fontSample.getFont());
        painter.paint();
    }

    private void layOutScrollBar() {
        Viewport viewport = state.viewport;
        double hidden = Math.max(0, viewport.contentHeight() - viewport.height());
        syncing = true;
        depth.setVisible(hidden > 0);
        depth.setMax(hidden);
        depth.setVisibleAmount(hidden * viewport.height() / viewport.contentHeight());
        depth.setBlockIncrement(viewport.height());
        depth.setValue(viewport.scrollY());
        depth.resizeRelocate(getWidth() - MARGIN + 2, getHeight() - viewport.height(), MARGIN - 4, viewport.height());
        syncing = false;
    }

    private void recolor() {
        minimap.recolor();
        redraw();
    }

    private void redraw() {
        stale = true;
        requestLayout();
    }
}
