package dev.telltale.internal.bench.flame;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.client.span.Trace;
import dev.telltale.internal.ui.spans.flame.FlameLayout;
import dev.telltale.internal.ui.spans.flame.FlameOverview;
import dev.telltale.internal.ui.spans.flame.TimeOrder;
import dev.telltale.internal.ui.spans.flame.Viewport;
import dev.telltale.internal.ui.spans.graph.FlameGraph;
import dev.telltale.internal.ui.view.Theme;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.image.WritableImage;

/**
 * Pans and zooms a graph of 1280 by 720 pixels. A frame is timed from the move until its pixels are in an image, so it
 * has the layout pass, the draw calls, the render thread's work on the whole scene, and one more copy than a window makes.
 */
public final class FlameSuite {
    private static final int WIDTH = 1280;
    private static final int HEIGHT = 720;
    private static final int WARM_UP_FRAMES = 240;
    private static final int FRAMES = 720;
    /** Each round zooms in for a third of its frames, pans for a third, and zooms out again. */
    private static final int ROUND_FRAMES = 120;

    private static final double TARGET_MILLIS = 16;

    private final FlameGraph graph = new FlameGraph("Spans", item -> {});
    private final Scene scene = new Scene(graph, WIDTH, HEIGHT);
    private final WritableImage pixels = new WritableImage(WIDTH, HEIGHT);
    private final Random random = new Random(1);
    private double anchorX;

    private FlameSuite() {
        Theme.LIGHT.apply(scene);
    }

    public static void main(String[] arguments) throws Exception {
        System.setProperty("prism.order", "sw");
        try {
            Platform.startup(() -> {});
        } catch (UnsupportedOperationException noDisplay) {
            System.err.println("This suite needs a display. Without one: xvfb-run -a benchmarks/run flame");
            System.exit(1);
        }
        try {
            FlameSuite suite = onUi(FlameSuite::new);
            suite.measure("1,000,000 spans in a tree", HugeTraces.tree(1_000_000), 1.3);
            suite.measure("1,000,000 spans in a row", HugeTraces.flat(1_000_000), 1.3);
            suite.measure("10,000 spans deep", HugeTraces.deep(10_000), 1.1);
        } finally {
            Platform.exit();
        }
    }

    private void measure(String name, Trace trace, double zoom) throws ExecutionException, InterruptedException {
        long began = System.nanoTime();
        FlameLayout flame = TimeOrder.of(trace);
        FlameOverview overview = new FlameOverview(flame);
        BenchmarkReport.figure(name + ": layout, off the UI thread", (System.nanoTime() - began) / 1e6, "ms");
        onUi(() -> {
            graph.show(flame, overview, false);
            return scene.snapshot(pixels);
        });
        double[] millis = new double[FRAMES];
        for (int i = 0; i < WARM_UP_FRAMES + FRAMES; i++) {
            int step = i % ROUND_FRAMES;
            millis[Math.max(0, i - WARM_UP_FRAMES)] = onUi(() -> frame(step, zoom));
        }
        Arrays.sort(millis);
        BenchmarkReport.figure(name + ": frame, p50", millis[FRAMES / 2], "ms");
        BenchmarkReport.atMost(name + ": frame, p95", millis[FRAMES * 95 / 100], "ms", TARGET_MILLIS);
    }

    private double frame(int step, double zoom) {
        long began = System.nanoTime();
        Viewport viewport = graph.viewport();
        if (step == 0) {
            // The first round looks at the top, and the later ones anywhere.
            viewport.pan(0, anchorX == 0 ? 0 : depthToVisit() - viewport.scrollY());
            anchorX = random.nextDouble(0.2, 0.8) * viewport.width();
        }
        switch (3 * step / ROUND_FRAMES) {
            case 0 -> viewport.zoom(zoom, anchorX);
            case 1 -> viewport.pan(23, step % 20 < 10 ? 11 : -11);
            default -> viewport.zoom(1 / zoom, anchorX);
        }
        graph.moved();
        scene.snapshot(pixels);
        return (System.nanoTime() - began) / 1e6;
    }

    /** That of a random box, so that crowded depths are visited most. */
    private double depthToVisit() {
        int level = graph.flame().level(random.nextInt(graph.flame().size()));
        return level * Viewport.LEVEL_PIXELS - graph.viewport().height() / 2;
    }

    private static <T> T onUi(Callable<T> work) throws ExecutionException, InterruptedException {
        FutureTask<T> task = new FutureTask<>(work);
        Platform.runLater(task);
        return task.get();
    }
}
