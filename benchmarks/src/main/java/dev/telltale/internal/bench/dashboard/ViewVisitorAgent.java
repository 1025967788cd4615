package dev.telltale.internal.bench.dashboard;

import dev.telltale.internal.bench.BenchmarkReport;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.Labeled;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.stage.Window;

/**
 * A Java agent that visits every view of the dashboard that it is in, and then ends it. A stall is the wait of a task
 * given to the UI thread, so it includes layout, collections and waits for the renderer.
 */
public final class ViewVisitorAgent {
    /** The argument that makes it visit only the page of one request. */
    static final String PAGE = "page";

    private static final double TARGET_MILLIS = 100;
    private static final List<String> VIEWS = List.of(
            "findings", "spans", "events", "registry", "metrics", "handlers", "methods", "profile", "threads", "live");

    private ViewVisitorAgent() {}

    /** The longest wait, and the most processor time that the UI thread used during one. */
    private record Worst(double millis, double cpuMillis) {
        static final Worst NONE = new Worst(0, 0);

        Worst or(Worst other) {
            return new Worst(Math.max(millis, other.millis), Math.max(cpuMillis, other.cpuMillis));
        }

        Worst report(String during) {
            BenchmarkReport.figure(
                    "Longest stall, " + during + " (processor: " + Math.round(cpuMillis) + " ms)", millis, "ms");
            return this;
        }

        void judge(String during) {
            BenchmarkReport.atMost("Longest stall " + during, millis, "ms", TARGET_MILLIS);
            BenchmarkReport.figure("  most processor time of the UI thread in one stall", cpuMillis, "ms");
        }
    }

    /** @param seconds how long a second visit to each view lasts, 0 for none, or {@link #PAGE} */
    public static void premain(String seconds) {
        Thread visitor = new Thread(() -> {
            int status = 1;
            try {
                if (seconds.equals(PAGE)) {
                    measurePage();
                } else {
                    measure(Integer.parseInt(seconds));
                }
                status = 0;
            } catch (ExecutionException | InterruptedException | RuntimeException e) {
                System.err.println("The visit failed: " + e);
            } finally {
                Runtime.getRuntime().halt(status);
            }
        });
        visitor.setDaemon(true);
        visitor.start();
    }

    private static void measure(int seconds) throws ExecutionException, InterruptedException {
        Callable<Long> cpuNanos = ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime;
        awaitWindow();
        Worst filling = watch(cpuNanos, () -> {}, 4);
        Worst first = Worst.NONE;
        for (String view : VIEWS.subList(0, VIEWS.size() - 1)) {
            first = first.or(watch(cpuNanos, () -> press("#tab-" + view), 2).report("first visit to " + view));
        }
        first = first.or(watch(cpuNanos, () -> press("#tab-live"), 2).report("return to the routes"));
        first = first.or(watch(cpuNanos, () -> press("#to-names"), 2).report("first visit to the names"));
        filling.judge("in the 4 s after the first frame, as Live fills");
        first.judge("in a view's first visit");
        if (seconds == 0) {
            return;
        }
        Worst all = Worst.NONE;
        for (String view : VIEWS) {
            all = all.or(watch(cpuNanos, () -> press("#tab-" + view), seconds).report(seconds + " s in " + view));
        }
        all = all.or(watch(cpuNanos, () -> press("#to-routes"), seconds).report(seconds + " s in the routes"));
        all = all.or(watch(cpuNanos, () -> select("#overview-routes"), 2).report("selecting the last route"));
        all = all.or(watch(cpuNanos, () -> select("#overview-statements"), 2).report("selecting the last statement"));
        System.out.println("The status bar says " + onUi(ViewVisitorAgent::status));
        all = all.or(watch(cpuNanos, ViewVisitorAgent::filter, seconds).report("filtering every event"));
        all.judge("in later visits");
        watch(cpuNanos, () -> press("#pause"), 2).report("pausing");
        Platform.runLater(() -> press("#pause"));
        watch(cpuNanos, () -> press("#commands"), 2).report("opening the command pane");
        watch(cpuNanos, () -> press("#theme"), 3).report("changing the theme");
    }

    private static void measurePage() throws ExecutionException, InterruptedException {
        Callable<Long> cpuNanos = ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime;
        awaitWindow();
        watch(cpuNanos, () -> {}, 6);
        Worst all = watch(cpuNanos, () -> press("#tab-spans"), 4).report("opening the request");
        for (String section : List.of("time", "queries", "logs", "exceptions", "selection")) {
            if (onUi(() -> find("#spans-show-" + section).isDisabled())) {
                throw new IllegalStateException("The open request has no " + section);
            }
            all = all.or(
                    watch(cpuNanos, () -> press("#spans-show-" + section), 2).report("showing its " + section));
            all = all.or(watch(cpuNanos, () -> select("#page-" + section), 1));
        }
        all.judge("on a request's page");
    }

    /** Asking JavaFX anything before the dashboard has started it would change how it starts. */
    private static void awaitWindow() throws ExecutionException, InterruptedException {
        Thread[] threads = new Thread[256];
        while (Arrays.stream(threads, 0, Thread.enumerate(threads))
                .noneMatch(thread -> thread.getName().equals("JavaFX Application Thread"))) {
            Thread.sleep(50);
        }
        while (onUi(() -> Window.getWindows().isEmpty())) {
            Thread.sleep(10);
        }
        CountDownLatch laidOut = new CountDownLatch(1);
        Platform.runLater(() -> {
            Window.getWindows().get(0).getScene().addPostLayoutPulseListener(laidOut::countDown);
            Platform.requestNextPulse();
        });
        laidOut.await();
    }

    private static Worst watch(Callable<Long> cpuNanos, Runnable action, int seconds)
            throws ExecutionException, InterruptedException {
        long cpuBefore = onUi(cpuNanos);
        Worst worst = Worst.NONE;
        long began = System.nanoTime();
        Platform.runLater(action);
        for (long end = began + seconds * 1_000_000_000L; began - end < 0; ) {
            // The sleep is inside the timing, so that a collection that begins during it is counted.
            Thread.sleep(2);
            long cpu = onUi(cpuNanos);
            long now = System.nanoTime();
            worst = worst.or(new Worst((now - began) / 1e6, (cpu - cpuBefore) / 1e6));
            cpuBefore = cpu;
            began = now;
        }
        return worst;
    }

    private static List<String> status() {
        return find("#status").lookupAll(".label").stream()
                .map(label -> ((Labeled) label).getText())
                .filter(text -> text.contains("events/s") || text.contains("dropped") || text.contains("detail"))
                .sorted()
                .toList();
    }

    private static void filter() {
        press("#tab-events");
        ((TextField) find("#events-where")).setText("rows > 5 and table ~ ord");
    }

    private static void press(String selector) {
        ((ButtonBase) find(selector)).fire();
    }

    /** A program without SQL has no table of statements. */
    private static void select(String selector) {
        if (find(selector) instanceof TableView<?> table) {
            table.getSelectionModel().selectLast();
            table.scrollTo(table.getItems().size() - 1);
        }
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
