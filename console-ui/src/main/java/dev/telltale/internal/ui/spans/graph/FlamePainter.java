package dev.telltale.internal.ui.spans.graph;

import dev.telltale.internal.client.event.EventRecord;
import dev.telltale.internal.ui.spans.flame.AxisTicks;
import dev.telltale.internal.ui.spans.flame.BoxSet;
import dev.telltale.internal.ui.spans.flame.BoxStyle;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.Viewport;
import dev.telltale.internal.ui.spans.flame.VisibleBoxes;
import dev.telltale.internal.ui.view.Palette;
import java.util.List;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;

/**
 * Draws one frame. All but the text is made of opaque rectangles on whole pixels, which a software renderer fills
 * without rasterising a path.
 */
final class FlamePainter implements VisibleBoxes.Visitor {
    static final int RULER_PIXELS = 22;
    /** Marks sit in this strip at the foot of a box. */
    static final int MARK_PIXELS = 5;

    private static final int HEIGHT = Viewport.BOX_PIXELS - 1;
    private static final int BASELINE = 15;
    private static final int PADDING = 5;
    private static final int MIN_CAPTION_PIXELS = 36;
    private static final int MIN_MARKED_PIXELS = 12;
    private static final int OFF_SCREEN = 16;
    private static final int DASH = 6;

    private final GraphicsContext g;
    private final GraphState state;
    private final Viewport viewport;
    private final GraphColors colors;
    private final Captions captions;
    private double lineTop;
    private double lineEnd;

    FlamePainter(GraphicsContext g, GraphState state, GraphColors colors, Captions captions) {
        this.g = g;
        this.state = state;
        this.viewport = state.viewport;
        this.colors = colors;
        this.captions = captions;
    }

    void paint() {
        List<AxisTicks.Tick> ticks = AxisTicks.of(state.flame.axis(), viewport);
        g.setFont(captions.font());
        lineTop = Double.NaN;
        rect(colors.background.get(), 0, 0, viewport.width(), viewport.height() + RULER_PIXELS);
        Color line = colors.blend(colors.grid, 0.55);
        ticks.forEach(tick -> rect(line, Math.floor(tick.x()), RULER_PIXELS, 1, viewport.height()));
        VisibleBoxes.visit(state.flame, viewport, this);
        outline(state.hovered, colors.muted.get(), 1);
        outline(state.selected, colors.text.get(), 2);
        rect(colors.background.get(), 0, 0, viewport.width(), RULER_PIXELS);
        for (AxisTicks.Tick tick : ticks) {
            rect(colors.grid.get(), Math.floor(tick.x()), 4, 1, RULER_PIXELS - 4);
            g.setFill(colors.muted.get());
            if (tick.x() + PADDING + captions.width(tick.label()) <= viewport.width()) {
                g.fillText(tick.label(), Math.floor(tick.x()) + PADDING, BASELINE);
            }
        }
    }

    @Override
    public void box(int box, double left, double right, double y) {
        FlameLayout flame = state.flame;
        BoxStyle look = flame.look(box);
        double x = snap(left);
        double width = Math.max(look == BoxStyle.FAILED ? 3 : 1, snap(right) - x - 1);
        double top = y + RULER_PIXELS;
        BoxSet matches = state.matches;
        boolean dimmed = matches != null && !matches.contains(box);
        boolean solid = look == BoxStyle.FAILED && !dimmed;
        Color fill = colors.fill(flame, box);
        rect(dimmed ? fill.interpolate(colors.background.get(), 0.7) : fill, x, top, width, HEIGHT);
        if (matches != null && !dimmed) {
            rect(solid ? fill : colors.blend(colors.match, 0.5), x, top, width, HEIGHT);
            frame(colors.match.get(), x, top, width, Math.min(2, width));
        }
        laneLine(box, top);
        Color ink = solid ? colors.onEmphasis.get() : dimmed ? colors.muted.get() : colors.text.get();
        double textX = Math.max(0, x) + PADDING;
        double textEnd = Math.min(viewport.width(), x + width) - PADDING;
        switch (look) {
            case FAILED -> textX += failure(x, width, top, ink);
            case PARTLY_FAILED -> textEnd -= corner(Math.min(viewport.width(), x + width), width, top);
            case RUNNING -> textEnd -= open(colors.accent.get(), x, width, top);
            case LOST, GONE -> dashes(colors.muted.get(), x, width, top);
            case REPEAT -> bracket(x, width, top);
            case SAMPLED -> stripes(colors.state(flame.tint(box)), dimmed ? 0.1 : 0.26, x, width, top);
            default -> {}
        }
        if (width >= MIN_MARKED_PIXELS && flame.axis() == FlameLayout.Axis.TIME) {
            marks(flame.item(box).marks(), x, width, top, ink);
        }
        if (textEnd - textX >= MIN_CAPTION_PIXELS - 2 * PADDING) {
            g.setFill(ink);
            g.fillText(captions.fit(flame, box, textEnd - textX), textX, top + BASELINE);
        }
    }

    /**
     * Draws a group of narrow boxes. It is lower than a box, so that it does not look like one long span. Failures and
     * matches stay visible.
     */
    @Override
    public void narrowGroup(int first, int end, double left, double right, double y) {
        FlameLayout flame = state.flame;
        double x = snap(left);
        double top = y + RULER_PIXELS;
        int middle = (first + end) >>> 1;
        boolean alike = flame.tint(first) == flame.tint(middle) && flame.tint(first) == flame.tint(end - 1);
        Color fill = alike && flame.look(middle) == BoxStyle.PLAIN && state.matches == null
                ? colors.fill(flame, middle)
                : colors.blend(colors.muted, state.matches == null ? 0.4 : 0.15);
        double width = Math.max(1, snap(right) - x);
        rect(fill, x, top + 2, width, 8);
        rect(fill, x, top + 12, width, 9);
        if (state.matches != null) {
            members(state.matches, first, end, colors.match.get(), top);
        }
        members(flame.failed(), first, end, colors.danger.get(), top);
    }

    /** Members that touch on screen become one rectangle. */
    private void members(BoxSet set, int first, int end, Color color, double top) {
        FlameLayout flame = state.flame;
        int rank = set.rank(first);
        double from = 0;
        double to = -OFF_SCREEN;
        while (rank < set.size() && set.get(rank) < end) {
            int box = set.get(rank);
            double x = snap(viewport.x(flame.left(box)));
            if (x > to + 1) {
                rect(color, from, top, to - from, HEIGHT);
                from = x;
            }
            to = x + 3;
            rank = set.rank(flame.firstReaching(box + 1, end, viewport.units(to)));
        }
        rect(color, from, top, to - from, HEIGHT);
    }

    /** Draws a dotted line, as wide as the parent, between a lane and the lane above it. */
    private void laneLine(int box, double top) {
        FlameLayout flame = state.flame;
        if (!flame.startsLane(box)) {
            return;
        }
        int parent = flame.parent(box);
        double from = snap(viewport.x(Math.min(flame.left(parent), flame.left(box))));
        double to = snap(viewport.x(Math.max(flame.right(parent), flame.right(box))));
        // Boxes of one lane come one after another, and share the line.
        for (double x = top == lineTop ? Math.max(from, lineEnd) : from; x < to; x += DASH) {
            rect(colors.muted.get(), x, top - 5, Math.min(DASH - 2, to - x), 1);
            lineEnd = x + DASH;
            lineTop = top;
        }
    }

    /**
     * Marks a failure with a cross, or in a narrow box with a line that sticks out of the row. Returns the width used.
     */
    private double failure(double x, double width, double top, Color ink) {
        if (x + width - Math.max(0, x) < 18) {
            rect(colors.danger.get(), x, top - 3, 3, HEIGHT + 6);
            return 0;
        }
        double left = Math.max(0, x) + PADDING;
        for (int i = 0; i < 7; i++) {
            rect(ink, left + i, top + 7 + i, 2, 2);
            rect(ink, left + i, top + 13 - i, 2, 2);
        }
        return 13;
    }

    private double corner(double right, double width, double top) {
        double size = Math.min(10, width);
        for (int i = 0; i < size; i++) {
            rect(colors.danger.get(), right - size + i, top + i, size - i, 1);
        }
        return PADDING;
    }

    /** Marks a running span with dashed edges and an arrow at its end. Returns the width of the arrow. */
    private double open(Color color, double x, double width, double top) {
        dashes(color, x, width, top);
        double tip = Math.min(viewport.width(), x + width) - 3;
        for (int i = 0; i < 7 && tip - i > x; i++) {
            rect(color, tip - i - 1, top + 11 - i, 1, 2 * i + 1);
        }
        return 10;
    }

    private void dashes(Color color, double x, double width, double top) {
        rect(color, x, top, 1, HEIGHT);
        for (double at = x; at < x + width; at += 2 * DASH) {
            rect(color, at, top, Math.min(DASH, x + width - at), 1);
            rect(color, at, top + HEIGHT - 1, Math.min(DASH, x + width - at), 1);
        }
    }

    /** Marks an estimate from samples, so that it does not look like a measured span. */
    private void stripes(Palette.Swatch ink, double strength, double x, double width, double top) {
        Color color = colors.blend(ink, strength);
        for (double at = x; at < x + width; at += DASH) {
            rect(color, at, top + 1, Math.min(2, x + width - at), HEIGHT - 2);
        }
        rect(colors.blend(ink, 3 * strength), x, top + 1, Math.min(2, width), HEIGHT - 2);
    }

    private void bracket(double x, double width, double top) {
        Color color = colors.warning.get();
        rect(color, x, top, width, 2);
        rect(color, x, top, Math.min(2, width), HEIGHT);
        rect(color, Math.max(x, x + width - 2), top, Math.min(2, width), HEIGHT);
    }

    /** A mark at the edge is moved inwards, so that all of it is visible. */
    private void marks(List<EventRecord> marks, double left, double width, double top, Color ink) {
        double last = -OFF_SCREEN;
        for (EventRecord mark : marks) {
            double x = snap(viewport.x((double) (mark.timeNanos() - state.flame.originNanos())));
            x = Math.max(left + MARK_PIXELS + 1, Math.min(left + width - MARK_PIXELS - 2, x));
            if (Math.abs(x - last) >= 2 * MARK_PIXELS && x > -MARK_PIXELS && x < viewport.width() + MARK_PIXELS) {
                for (int i = 0; i < MARK_PIXELS; i++) {
                    rect(ink, x - i, top + HEIGHT - MARK_PIXELS + i, 2 * i + 1, 1);
                }
                last = x;
            }
        }
    }

    private void outline(int box, Color color, int thickness) {
        if (box != FlameLayout.NONE) {
            double x = snap(viewport.x(state.flame.left(box)));
            double width = Math.max(2 * thickness, snap(viewport.x(state.flame.right(box))) - x - 1);
            frame(color, x, viewport.y(state.flame.level(box)) + RULER_PIXELS, width, thickness);
        }
    }

    private void frame(Color color, double x, double top, double width, double thickness) {
        rect(color, x, top, width, thickness);
        rect(color, x, top + HEIGHT - thickness, width, thickness);
        rect(color, x, top, thickness, HEIGHT);
        rect(color, x + width - thickness, top, thickness, HEIGHT);
    }

    private double snap(double x) {
        return Math.floor(Math.max(-OFF_SCREEN, Math.min(viewport.width() + OFF_SCREEN, x)));
    }

    private void rect(Color color, double x, double y, double width, double height) {
        if (width > 0) {
            g.setFill(color);
            g.fillRect(x, y, width, height);
        }
    }
}
