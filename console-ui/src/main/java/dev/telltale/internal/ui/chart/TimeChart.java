package dev.telltale.internal.ui.chart;

import dev.telltale.internal.ui.widget.DisplayFormats;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import javafx.scene.paint.Color;
import javafx.scene.shape.StrokeLineJoin;
import javafx.scene.text.TextAlignment;

/** Lines with a value for each second. The legend gives the latest values, or those under the pointer. */
public final class TimeChart extends Plot {
    private static final int MIN_SECONDS = 10;
    private static final double LABEL_PIXELS = 13;

    private List<Line> lines = List.of();
    private DoubleFunction<String> format = DisplayFormats::compact;
    private long lastSecondNanos;
    private double pointerX = -1;

    /** @param values oldest first, ending at the chart's last second; NaN where there is none */
    @SuppressWarnings("ArrayRecordComponent") // It is drawn, and never compared.
    public record Line(String name, SeriesColor tone, double[] values) {
        double before(int seconds) {
            return seconds < values.length ? values[values.length - 1 - seconds] : Double.NaN;
        }

        double latest() {
            return Arrays.stream(values).filter(Double::isFinite).reduce(Double.NaN, (older, newer) -> newer);
        }
    }

    public TimeChart() {
        setOnMouseMoved(move -> point(move.getX()));
        setOnMouseExited(exit -> point(-1));
    }

    public void show(String title, List<Line> newLines, long newLastSecondNanos, DoubleFunction<String> newFormat) {
        lines = newLines;
        lastSecondNanos = newLastSecondNanos;
        format = newFormat;
        setTitle(title);
        setAccessibleText(
                title + ": " + lines.stream().map(line -> legend(line, -1)).collect(Collectors.joining(", ")));
    }

    @Override
    void draw(double width, double height) {
        DoubleSummaryStatistics range = lines.stream()
                .flatMapToDouble(line -> Arrays.stream(line.values()))
                .filter(Double::isFinite)
                .summaryStatistics();
        if (range.getCount() == 0) {
            drawEmptyMessage("Nothing in the last two minutes");
            return;
        }
        Axis axis = Axis.covering(range.getMin(), range.getMax(), range.getMax() >= 1);
        double left = SIDE + 50;
        double right = width - SIDE;
        double floor = height - BOTTOM;
        int stride = (int) Math.ceil(LABEL_PIXELS * (axis.ticks() - 1) / Math.max(1, floor - TOP));
        for (int i = 0; i < axis.ticks(); i += Math.max(1, stride)) {
            double value = axis.min() + i * axis.step();
            double y = floor - axis.fraction(value) * (floor - TOP);
            drawGridLine(left, right, y);
            String label = value == 0 ? "0" : format.apply(value).replaceFirst("\\.0+ ", " ");
            drawText(label, left - 6, y, TextAlignment.RIGHT, muted.get());
        }
        int seconds = Math.max(
                MIN_SECONDS,
                lines.stream().mapToInt(line -> line.values().length - 1).max().orElse(0));
        double stepX = (right - left) / seconds;
        for (int i = lines.size() - 1; i >= 0; i--) {
            drawLine(lines.get(i), axis, right, stepX, floor, i == 0);
        }
        int pointed = pointerX < left || pointerX > right ? -1 : (int) Math.round((right - pointerX) / stepX);
        if (pointed >= 0) {
            double x = Math.round(right - pointed * stepX);
            graphics.setFill(muted.get());
            graphics.fillRect(x, TOP, 1, floor - TOP);
            drawText(clock(pointed), Math.min(x, right - 24), floor + 13, TextAlignment.CENTER, foreground.get());
        } else {
            drawText(clock(seconds), left, floor + 13, TextAlignment.LEFT, muted.get());
            drawText(clock(0), right, floor + 13, TextAlignment.RIGHT, muted.get());
        }
        drawLegend(pointed, right);
    }

    private void drawLine(Line line, Axis axis, double right, double stepX, double floor, boolean filled) {
        double[] xs = new double[line.values().length + 2];
        double[] ys = new double[xs.length];
        int points = 0;
        for (int ago = line.values().length - 1; ago >= 0; ago--) {
            if (Double.isFinite(line.before(ago))) {
                xs[points] = right - ago * stepX;
                ys[points++] = floor - axis.fraction(line.before(ago)) * (floor - TOP);
            }
        }
        if (points == 0) {
            return;
        }
        Color color = color(line.tone());
        if (filled) {
            xs[points] = xs[points - 1];
            xs[points + 1] = xs[0];
            ys[points] = ys[points + 1] = floor - axis.fraction(0) * (floor - TOP);
            graphics.setFill(color.deriveColor(0, 1, 1, 0.14));
            graphics.fillPolygon(xs, ys, points + 2);
        }
        graphics.setStroke(color);
        graphics.setLineWidth(1.5);
        graphics.setLineJoin(StrokeLineJoin.ROUND);
        graphics.strokePolyline(xs, ys, points);
        graphics.setFill(color);
        graphics.fillOval(xs[points - 1] - 2.5, ys[points - 1] - 2.5, 5, 5);
    }

    private void drawLegend(int pointed, double right) {
        double x = SIDE;
        for (Line line : lines) {
            String text = legend(line, pointed);
            if (x > SIDE && x + 12 + widthOf(text) > right) {
                drawText("…", x, LEGEND_Y, TextAlignment.LEFT, muted.get());
                break;
            }
            graphics.setFill(color(line.tone()));
            graphics.fillOval(x, LEGEND_Y - 4, 8, 8);
            drawText(text, x + 12, LEGEND_Y, TextAlignment.LEFT, muted.get());
            x += widthOf(text) + 26;
        }
    }

    private String legend(Line line, int secondsAgo) {
        double value = secondsAgo < 0 ? line.latest() : line.before(secondsAgo);
        return line.name() + "  " + (Double.isFinite(value) ? format.apply(value) : DisplayFormats.NONE);
    }

    private String clock(int secondsAgo) {
        return DisplayFormats.time(lastSecondNanos - secondsAgo * 1_000_000_000L)
                .substring(0, 8);
    }

    private void point(double x) {
        pointerX = x;
        requestLayout();
    }
}
