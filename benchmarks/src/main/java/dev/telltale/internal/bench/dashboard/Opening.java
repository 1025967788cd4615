package dev.telltale.internal.bench.dashboard;

import dev.telltale.internal.bench.Checkout;
import dev.telltale.internal.bench.Report;
import dev.telltale.internal.bench.stream.Rig;
import dev.telltale.internal.testing.Child;
import java.awt.AWTException;
import java.awt.Color;
import java.awt.Robot;
import java.io.IOException;
import java.util.Arrays;

/** Times {@code telltale ui} from the launcher's start until the window's first frame is on the screen. */
final class Opening {
    private static final int RUNS = 5;
    private static final double TARGET_SECONDS = 2.5;

    /** A pixel of the logo, which is the first blue thing at the top left. */
    private static final int LOGO_X = 16;

    private static final int LOGO_Y = 22;

    private Opening() {}

    public static void main(String[] arguments) throws IOException, InterruptedException, AWTException {
        Robot screen = new Robot();
        try (Rig rig = new Rig()) {
            Report.figure("The window opens, first run of an installation", seconds(rig, screen), "s");
            double[] seconds = new double[RUNS];
            for (int i = 0; i < RUNS; i++) {
                seconds[i] = seconds(rig, screen);
            }
            Arrays.sort(seconds);
            Report.figure("The window opens, median of " + RUNS, seconds[RUNS / 2], "s");
            Report.atMost("The window opens, slowest of " + RUNS, seconds[RUNS - 1], "s", TARGET_SECONDS);
        }
    }

    private static double seconds(Rig rig, Robot screen) throws IOException, InterruptedException {
        ProcessBuilder launcher = new ProcessBuilder(
                Checkout.launcher().toString(), "-t", rig.socket().toString(), "ui");
        launcher.environment().put("TELLTALE_OPTS", "-Dprism.order=sw");
        while (showsLogo(screen)) {
            Thread.sleep(10);
        }
        long began = System.nanoTime();
        try (Child window = Child.start(launcher, Checkout.scratch())) {
            while (!showsLogo(screen)) {
                if (!window.process().isAlive() || System.nanoTime() - began > Child.PATIENCE.toNanos()) {
                    throw new IllegalStateException("No window opened: " + window.output());
                }
                Thread.sleep(10);
            }
            double seconds = (System.nanoTime() - began) / 1e9;
            // The first run writes its class-data archive as it exits, from the classes that a session has used by
            // then.
            Thread.sleep(3_000);
            window.signal("TERM");
            window.awaitExit();
            return seconds;
        }
    }

    private static boolean showsLogo(Robot screen) {
        Color pixel = screen.getPixelColor(LOGO_X, LOGO_Y);
        return pixel.getBlue() > pixel.getRed() + 100;
    }
}
