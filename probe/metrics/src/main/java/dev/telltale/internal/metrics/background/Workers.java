package dev.telltale.internal.metrics.background;

import dev.telltale.internal.traced.ThrottleTimer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The daemon threads of one handler or reporter. Closing, or the JVM's exit, gives them until a deadline to finish. */
public final class Workers {
    public static final Duration DEFAULT_DEADLINE = Duration.ofSeconds(2);

    /** At exit, those that feed others finish first. All of one stage finish side by side. */
    public enum Stage {
        FEEDS,
        DELIVERS
    }

    private static final Set<Workers> RUNNING = new CopyOnWriteArraySet<>();
    private static @Nullable Thread exitHook;

    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final Stage stage;
    private final long graceNanos;
    private final Runnable afterwards;
    private volatile boolean closing;
    private volatile boolean expired;
    private long deadlineNanos;

    /** @param afterwards runs once the threads have ended or been given up, perhaps more than once */
    public Workers(Stage stage, Duration deadline, Runnable afterwards) {
        this.stage = stage;
        this.graceNanos = deadline.toNanos();
        this.afterwards = afterwards;
    }

    /**
     * The thread is in the root thread group, as are the threads that the JDK starts from it. A program that interrupts
     * its own group would otherwise stop the JDK's HTTP client, and make the JDK's HTTP server use a whole processor.
     */
    public static Thread daemon(String name, Runnable body) {
        Thread thread = new Thread(rootGroup(), body, "telltale-" + name, 0, false);
        thread.setDaemon(true);
        return thread;
    }

    public void start(String name, Runnable body) {
        Thread thread = daemon(name, body);
        threads.add(thread);
        register(this);
        thread.start();
    }

    /** Whether it is time to finish what is queued and end. */
    public boolean isClosing() {
        return closing;
    }

    /** Whether the deadline has passed, so that nothing more may be begun. */
    public boolean isExpired() {
        return expired;
    }

    /** Waits, but not once closing has begun. Returns whether the whole time passed. */
    public boolean pause(long nanos) {
        long end = System.nanoTime() + nanos;
        for (long left = nanos; left > 0 && !closing; left = end - System.nanoTime()) {
            park(left);
        }
        return !closing;
    }

    /** Whether closing has begun, and its deadline comes before this reading of {@code System.nanoTime()}. */
    public boolean closesBefore(long nanos) {
        return closing && deadlineNanos - nanos < 0;
    }

    public void close() {
        beginClosing();
        awaitEnd();
        unregister(this);
    }

    /** An interrupt that the program's code left on one of our threads would make every wait a busy loop. */
    public static void park(long nanos) {
        Thread.interrupted();
        LockSupport.parkNanos(nanos);
    }

    private static ThreadGroup rootGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        try {
            while (group.getParent() != null) {
                group = group.getParent();
            }
        } catch (SecurityException forbidden) {
            // The highest group that may be reached will do.
        }
        return group;
    }

    private synchronized void beginClosing() {
        if (!closing) {
            deadlineNanos = System.nanoTime() + graceNanos;
            closing = true;
            threads.forEach(LockSupport::unpark);
        }
    }

    private void awaitEnd() {
        List<Thread> others = threads.stream()
                .filter(thread -> !thread.equals(Thread.currentThread()))
                .toList();
        // Shutdown code often runs with its interrupt set, and the deadline bounds the wait anyway.
        boolean interrupted = Thread.interrupted();
        try {
            for (Thread thread : others) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadlineNanos - System.nanoTime());
            }
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        expired = true;
        others.forEach(Thread::interrupt);
        afterwards.run();
    }

    private static synchronized void register(Workers workers) {
        RUNNING.add(workers);
        if (exitHook == null) {
            exitHook = daemon("handlers-exit", Workers::closeAll);
            try {
                Runtime.getRuntime().addShutdownHook(exitHook);
            } catch (IllegalStateException exiting) {
                // Started by another shutdown hook, which must close it itself.
            }
        }
    }

    /** The hook goes with the last of them, so that an undeployed application's class loader can be collected. */
    private static synchronized void unregister(Workers workers) {
        if (RUNNING.remove(workers) && RUNNING.isEmpty() && exitHook != null) {
            try {
                Runtime.getRuntime().removeShutdownHook(exitHook);
            } catch (IllegalStateException exiting) {
                // The hook is running, and closing twice does no harm.
            }
            exitHook = null;
        }
    }

    private static void closeAll() {
        // Exit hooks run side by side, and what a throttle holds must reach the queues while they are open.
        ThrottleTimer.endAll();
        for (Stage next : Stage.values()) {
            List<Workers> due =
                    RUNNING.stream().filter(workers -> workers.stage == next).toList();
            due.forEach(Workers::beginClosing);
            due.forEach(Workers::awaitEnd);
        }
    }
}
