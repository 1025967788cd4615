package dev.telltale.internal.ui.chart;

import dev.telltale.internal.client.stats.StatsRow;
import java.util.Arrays;
import javafx.scene.layout.Pane;
import javafx.scene.shape.Polygon;
import javafx.scene.shape.Polyline;

/** A small chart of a row's last seconds, which fits in a table cell. */
public final class Sparkline extends Pane {
    private static final double WIDTH = 110;
    private static final double HEIGHT = 18;

    private final Polyline line = new Polyline();
    private final Polygon area = new Polygon();
    private long[] shown = new long[0];

    public Sparkline() {
        getStyleClass().add("sparkline");
        line.getStyleClass().add("line");
        area.getStyleClass().add("area");
        line.setManaged(false);
        area.setManaged(false);
        getChildren().addAll(area, line);
        setMinSize(WIDTH, HEIGHT);
        setMaxSize(WIDTH, HEIGHT);
    }

    public void show(long[] counts) {
        if (Arrays.equals(counts, shown)) {
            return;
        }
        shown = counts;
        double most = Math.max(1, Arrays.stream(counts).max().orElse(1));
        Double[] points = new Double[2 * counts.length];
        for (int i = 0; i < counts.length; i++) {
            points[2 * i] = WIDTH - (counts.length - 1 - i) * WIDTH / (StatsRow.SPARK_SECONDS - 1);
            points[2 * i + 1] = HEIGHT - 1 - counts[i] / most * (HEIGHT - 2);
        }
        line.getPoints().setAll(points);
        area.getPoints().setAll(points);
        if (counts.length > 0) {
            area.getPoints().addAll(WIDTH, HEIGHT, points[0], HEIGHT);
        }
    }
}
