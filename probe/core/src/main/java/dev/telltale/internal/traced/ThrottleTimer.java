package dev.telltale.internal.traced;

import dev.telltale.internal.context.DaemonThreads;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Ends the throttles' intervals. Its thread and exit hook exist only while a throttled method is on and in use. */
public final class ThrottleTimer {
    private static final long EXIT_TIMEOUT_SECONDS = 2;
    private static final ScheduledThreadPoolExecutor TIMER =
            new ScheduledThreadPoolExecutor(1, ThrottleTimer::timerThread);

    private static volatile boolean exiting;

    static {
        TIMER.setKeepAliveTime(2, TimeUnit.SECONDS);
        TIMER.allowCoreThreadTimeOut(true);
    }

    private ThrottleTimer() {}

    /** Ends every open interval now. Handlers run on the timer's thread, so that one that hangs cannot hold up an exit. */
    public static void endAll() {
        if (TIMER.getPoolSize() == 0) {
            return;
        }
        try {
            TIMER.submit(ThrottleTimer::runWaiting).get(EXIT_TIMEOUT_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException unfinished) {
            // Calls that are still held are lost, so that the exit is not delayed further.
        }
    }

    static void endAfter(long millis, Runnable end) {
        TIMER.schedule(end, millis, TimeUnit.MILLISECONDS);
    }

    /** Whether the JVM is exiting, so that calls must be emitted at once. */
    static boolean isExiting() {
        return exiting;
    }

    private static void runWaiting() {
        for (Runnable end : TIMER.getQueue().toArray(Runnable[]::new)) {
            if (TIMER.remove(end)) {
                end.run();
            }
        }
    }

    private static Thread timerThread(Runnable work) {
        Thread hook = DaemonThreads.newThread("telltale-throttle-exit", () -> {
            exiting = true;
            endAll();
        });
        unlessExiting(() -> Runtime.getRuntime().addShutdownHook(hook));
        return DaemonThreads.newThread("telltale-throttle", () -> {
            try {
                work.run();
            } finally {
                unlessExiting(() -> Runtime.getRuntime().removeShutdownHook(hook));
            }
        });
    }

    private static void unlessExiting(Runnable changeHooks) {
        try {
            changeHooks.run();
        } catch (IllegalStateException hooksAreRunning) {
            exiting = true;
        }
    }
}
