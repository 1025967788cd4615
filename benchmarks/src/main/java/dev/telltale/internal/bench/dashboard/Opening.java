package dev.telltale.internal.bench.dashboard;

import dev.telltale.internal.bench.BenchmarkReport;
import dev.telltale.internal.bench.ProjectDirectory;
import dev.telltale.internal.bench.stream.EmitterWithModel;
import dev.telltale.internal.testing.Child;
import java.awt.AWTException;
import java.awt.Color;
import java.awt.Robot;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Times {@code telltale ui} from the launcher's start until the window's first frame is on the screen, and until Live has
 * a row. The program emits 1,000 spans a second.
 */
final class Opening {
    static final String TRICKLE = "spans 2000000000 1000 0";

    private static final int RUNS = 5;
    private static final double TARGET_SECONDS = 2.5;

    /** A pixel of the logo, which is the first blue thing at the top left. */
    private static final int LOGO_X = 16;

    private static final int LOGO_Y = 22;

    /** A pixel of Live's first row, which is selected, and so is bluer than the background. */
    private static final int ROW_X = 300;

    private static final int ROW_Y = 166;

    private final Robot screen = new Robot();

    private record Times(double frameSeconds, double rowSeconds) {}

    Opening() throws AWTException {}

    public static void main(String[] arguments) throws IOException, InterruptedException, AWTException {
        Opening opening = new Opening();
        try (EmitterWithModel rig = new EmitterWithModel()) {
            rig.emitter().send(TRICKLE);
            BenchmarkReport.figure(
                    "The window opens, first run of an installation",
                    opening.time(rig).frameSeconds(),
                    "s");
            double[] frames = new double[RUNS];
            double[] rows = new double[RUNS];
            for (int i = 0; i < RUNS; i++) {
                Times times = opening.time(rig);
                frames[i] = times.frameSeconds();
                rows[i] = times.rowSeconds();
            }
            Arrays.sort(frames);
            Arrays.sort(rows);
            BenchmarkReport.figure("The window opens, median of " + RUNS, frames[RUNS / 2], "s");
            BenchmarkReport.atMost("The window opens, slowest of " + RUNS, frames[RUNS - 1], "s", TARGET_SECONDS);
            BenchmarkReport.figure("Live has its first row, median of " + RUNS, rows[RUNS / 2], "s");
        }
    }

    static ProcessBuilder launcher(EmitterWithModel rig, String jvmOptions) {
        ProcessBuilder launcher = new ProcessBuilder(
                ProjectDirectory.launcher().toString(), "-t", rig.socket().toString(), "ui");
        launcher.environment().merge("TELLTALE_OPTS", " -Dprism.order=sw " + jvmOptions, String::concat);
        return launcher;
    }

    /** Opens the window, leaves it alone for a few seconds, and ends it. */
    Times time(EmitterWithModel rig) throws IOException, InterruptedException {
        while (showsLogo()) {
            Thread.sleep(10);
        }
        long began = System.nanoTime();
        try (Child window = Child.start(launcher(rig, ""), ProjectDirectory.scratch())) {
            Times times = new Times(
                    await(window, began, this::showsLogo), await(window, began, () -> blueness(ROW_X, ROW_Y) > 25));
            // The first run writes its class-data archive as it exits, from the classes that it has used by then.
            Thread.sleep(5_000);
            window.signal("TERM");
            window.awaitExit();
            return times;
        }
    }

    private static double await(Child window, long began, BooleanSupplier shown) throws InterruptedException {
        while (!shown.getAsBoolean()) {
            if (!window.process().isAlive() || System.nanoTime() - began > Child.PATIENCE.toNanos()) {
                throw new IllegalStateException("The window did not open, or stayed empty: " + window.output());
            }
            Thread.sleep(10);
        }
        return (System.nanoTime() - began) / 1e9;
    }

    private boolean showsLogo() {
        return blueness(LOGO_X, LOGO_Y) > 100;
    }

    private int blueness(int x, int y) {
        Color pixel = screen.getPixelColor(x, y);
        return pixel.getBlue() - pixel.getRed();
    }
}
