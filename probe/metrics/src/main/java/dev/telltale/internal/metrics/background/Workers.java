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

    /** At exit, workers that feed other handlers finish first. Workers of the same stage finish in parallel. */
    public enum Stage {
        FEEDS,
        DELIVERS
    }

    private static final Set<Workers> RUNNING = new CopyOnWriteArraySet<>();
    private static @Nullable Thread exitHook;

    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final Stage stage;
    private final long graceNanos;
    private final Runnable onEnded;
    private volatile boolean closing;
    private volatile boolean expired;
    private long deadlineNanos;

    /** @param onEnded runs after the threads have ended or the deadline has passed. It may run more than once */
    public Workers(Stage stage, Duration deadline, Runnable onEnded) {
        this.stage = stage;
        this.graceNanos = deadline.toNanos();
        this.onEnded = onEnded;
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

    /** Whether the deadline has passed, so that no new work may start. */
    public boolean isExpired() {
        return expired;
    }

    /** Waits for the given time, or until closing begins. Returns whether the whole time passed. */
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

    /** Clears the interrupt status first. If the program's code left it set, every wait would return at once. */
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
            // Use the highest group that is accessible.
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
        onEnded.run();
    }

    private static synchronized void register(Workers workers) {
        RUNNING.add(workers);
        if (exitHook == null) {
            exitHook = daemon("handlers-exit", Workers::closeAll);
            try {
                Runtime.getRuntime().addShutdownHook(exitHook);
            } catch (IllegalStateException exiting) {
                // These workers were started by another shutdown hook, which must close them itself.
            }
        }
    }

    /**
     * The exit hook is removed with the last workers, so that an undeployed application's class loader can be
     * collected.
     */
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
        // Exit hooks run in parallel. Spans that a throttle is holding back must reach the queues before those close.
        ThrottleTimer.endAll();
        for (Stage next : Stage.values()) {
            List<Workers> due =
                    RUNNING.stream().filter(workers -> workers.stage == next).toList();
            due.forEach(Workers::beginClosing);
            due.forEach(Workers::awaitEnd);
        }
    }
}
