package dev.telltale.internal.ui.chart;

import dev.telltale.internal.client.stats.RowHistory;
import dev.telltale.internal.client.stats.StatsRow;
import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.List;
import javafx.scene.Cursor;
import javafx.scene.input.KeyEvent;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/**
 * A bar chart. The pointer or the arrow keys select a bar, and a click or Enter opens it. Heights follow the square
 * root of the count, so that rare values stay visible.
 */
public final class Histogram extends Plot {
    private static final double MAX_BAR_WIDTH = 64;

    private List<Bar> bars = List.of();
    private String hint = "";
    private int picked = -1;

    /**
     * @param edge the label of its left edge
     * @param range the range of values that it counts, as text
     * @param open what a click does, or null for nothing
     */
    public record Bar(
            String edge,
            String range,
            long count,
            SeriesColor tone,
            @Nullable Runnable open) {
        /** A bar of a row's latencies. Those of its tail have another colour. */
        public static Bar of(StatsRow row, RowHistory.Bucket bucket, @Nullable Runnable open) {
            String from = DisplayFormats.duration(bucket.fromNanos());
            boolean tail = bucket.toNanos() > row.p99Nanos() && bucket.fromNanos() > row.p50Nanos();
            return new Bar(
                    from,
                    from + " to " + DisplayFormats.duration(bucket.toNanos()),
                    bucket.count(),
                    tail ? SeriesColor.SECOND : SeriesColor.PRIMARY,
                    open);
        }
    }

    public Histogram() {
        setFocusTraversable(true);
        setOnMouseMoved(move -> pick(barAt(move.getX())));
        setOnMouseExited(exit -> pick(-1));
        setOnMouseClicked(click -> open(barAt(click.getX())));
        setOnKeyPressed(this::press);
        focusedProperty().addListener((focus, before, focused) -> pick(focused ? bars.size() - 1 : -1));
    }

    /** @param newHint shown while no bar is selected, and instead of the chart if there are no bars */
    public void show(String title, String newHint, List<Bar> newBars) {
        bars = newBars;
        hint = newHint;
        setTitle(title);
        pick(picked < bars.size() ? picked : -1);
    }

    @Override
    void draw(double width, double height) {
        if (bars.isEmpty()) {
            drawEmptyMessage(hint);
            return;
        }
        double floor = height - BOTTOM;
        double most = Math.max(1, bars.stream().mapToLong(Bar::count).max().orElse(1));
        double barSpacing = barSpacing();
        double labelledTo = 0;
        for (int i = 0; i < bars.size(); i++) {
            Bar bar = bars.get(i);
            double x = Math.round(SIDE + i * barSpacing);
            double barWidth = Math.max(1, Math.round(SIDE + (i + 1) * barSpacing) - x - (barSpacing > 6 ? 2 : 1));
            if (i == picked) {
                graphics.setFill(grid.get());
                graphics.fillRect(x, TOP, barWidth, floor - TOP);
            }
            double tall = bar.count() <= 0 ? 0 : Math.max(3, Math.round(Math.sqrt(bar.count() / most) * (floor - TOP)));
            graphics.setFill(color(bar.tone()).deriveColor(0, 1, 1, i == picked ? 1 : 0.8));
            graphics.fillRect(x, floor - tall, barWidth, tall);
            if (x >= labelledTo && x + widthOf(bar.edge()) <= width - 4) {
                drawText(bar.edge(), x, floor + 13, TextAlignment.LEFT, muted.get());
                graphics.fillRect(x, floor, 1, 4);
                labelledTo = x + widthOf(bar.edge()) + 16;
            }
        }
        drawGridLine(SIDE, width - SIDE, floor);
        drawText(caption(), SIDE, LEGEND_Y, TextAlignment.LEFT, (picked < 0 ? muted : foreground).get());
    }

    private String caption() {
        return picked < 0
                ? hint
                : bars.get(picked).range() + ": "
                        + DisplayFormats.count(bars.get(picked).count());
    }

    private double barSpacing() {
        return Math.min(MAX_BAR_WIDTH, (getWidth() - 2 * SIDE) / Math.max(1, bars.size()));
    }

    private int barAt(double x) {
        int index = (int) Math.floor((x - SIDE) / barSpacing());
        return index >= 0 && index < bars.size() ? index : -1;
    }

    private void press(KeyEvent key) {
        switch (key.getCode()) {
            case LEFT -> pick(Math.min(bars.size() - 1, Math.max(0, picked - 1)));
            case RIGHT -> pick(Math.min(bars.size() - 1, picked + 1));
            case ENTER, SPACE -> open(picked);
            default -> {
                return;
            }
        }
        key.consume();
    }

    private void pick(int index) {
        picked = index;
        setCursor(action(index) == null ? null : Cursor.HAND);
        setAccessibleText(title() + ". " + caption());
        requestLayout();
    }

    private void open(int index) {
        Runnable action = action(index);
        if (action != null) {
            action.run();
        }
    }

    private @Nullable Runnable action(int index) {
        return index >= 0 && bars.get(index).count() > 0 ? bars.get(index).open() : null;
    }
}
