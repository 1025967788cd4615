package dev.telltale.internal.bench.dashboard;

import dev.telltale.internal.bench.Report;
import dev.telltale.internal.bench.stream.Rig;
import dev.telltale.internal.client.discovery.Discovery;
import dev.telltale.internal.client.feed.Target;
import dev.telltale.internal.ui.window.DashboardWindow;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Labeled;
import javafx.scene.control.TextField;
import javafx.stage.Window;

/**
 * Visits every view while a program in another process emits a million events a second, as spans under 200 names. A
 * stall is the wait of a task given to the UI thread, so it includes layout, collections and waits for the renderer.
 */
final class Stalls {
    private static final int SPANS_PER_SECOND = 500_000;
    private static final int NAMES = 200;
    private static final double TARGET_MILLIS = 100;
    private static final List<String> VIEWS =
            List.of("findings", "spans", "events", "registry", "metrics", "handlers", "methods", "live");

    private Stalls() {}

    /** The longest wait, and the most processor time that the UI thread used during one. */
    private record Worst(double millis, double cpuMillis) {
        Worst or(Worst other) {
            return new Worst(Math.max(millis, other.millis), Math.max(cpuMillis, other.cpuMillis));
        }
    }

    public static void main(String[] arguments) throws Exception {
        int seconds = Integer.parseInt(arguments[0]);
        try (Rig rig = new Rig()) {
            Target program = new Discovery().resolve(rig.socket().toString());
            FutureTask<Boolean> window = new FutureTask<>(() -> {
                new DashboardWindow().open(List.of(program));
                return true;
            });
            new Thread(window).start();
            while (Window.getWindows().isEmpty()) {
                if (window.isDone()) {
                    window.get();
                }
                Thread.sleep(500);
            }
            rig.emitter().send("names 2000000000 " + SPANS_PER_SECOND + " " + NAMES);
            Thread.sleep(4_000);
            measure(seconds);
            window.cancel(true);
        }
    }

    private static void measure(int seconds) throws ExecutionException, InterruptedException {
        Worst first = new Worst(0, 0);
        for (String view : VIEWS) {
            first = first.or(watch(() -> press("#tab-" + view), 2));
        }
        Worst all = new Worst(0, 0);
        for (String view : VIEWS) {
            Worst worst = watch(() -> press("#tab-" + view), seconds);
            Report.figure("Longest stall, turning to " + view + " and staying " + seconds + " s", worst.millis(), "ms");

            all = all.or(worst);
        }
        String status = onUi(() -> find("#status").lookupAll(".label").stream()
                .map(label -> ((Labeled) label).getText())
                .filter(text -> text.contains("events/s") || text.contains("dropped") || text.contains("detail"))
                .sorted()
                .toList()
                .toString());
        System.out.println("The status bar says " + status);
        Worst searching = watch(
                () -> {
                    press("#tab-events");
                    ((TextField) find("#events-where")).setText("rows > 5 and table ~ ord");
                },
                seconds);
        Report.figure("Longest stall, filtering every event", searching.millis(), "ms");
        all = all.or(searching);
        Report.atMost("Longest stall at 1,000,000 events a second", all.millis(), "ms", TARGET_MILLIS);
        Report.figure("  most processor time of the UI thread in one stall", all.cpuMillis(), "ms");
        Report.atMost("Longest stall while a view is built, on its first visit", first.millis(), "ms", TARGET_MILLIS);
        Report.figure("  most processor time of the UI thread in one stall", first.cpuMillis(), "ms");
    }

    private static Worst watch(Runnable action, int seconds) throws ExecutionException, InterruptedException {
        Callable<Long> cpuNanos = ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime;
        long cpuBefore = onUi(cpuNanos);
        Worst worst = new Worst(0, 0);
        Platform.runLater(action);
        for (long end = System.nanoTime() + seconds * 1_000_000_000L; System.nanoTime() < end; ) {
            // The pause is inside the timing, so that a collection that begins during it is counted.
            long began = System.nanoTime();
            Thread.sleep(2);
            long cpu = onUi(cpuNanos);
            worst = worst.or(new Worst((System.nanoTime() - began) / 1e6, (cpu - cpuBefore) / 1e6));
            cpuBefore = cpu;
        }
        return worst;
    }

    private static void press(String selector) {
        ((Button) find(selector)).fire();
    }

    private static Node find(String selector) {
        return Window.getWindows().get(0).getScene().lookup(selector);
    }

    private static <T> T onUi(Callable<T> work) throws ExecutionException, InterruptedException {
        FutureTask<T> task = new FutureTask<>(work);
        Platform.runLater(task);
        return task.get();
    }
}
