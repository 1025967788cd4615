package dev.telltale.internal.repl.shell;

import dev.telltale.internal.repl.command.CommandRunner;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/**
 * Turns Ctrl-C into an interrupt of the running command. If the process is terminated, that command may finish its
 * output.
 */
public final class Interrupts implements AutoCloseable {
    private static final long GRACE_SECONDS = 3;

    private final CountDownLatch finished = new CountDownLatch(1);
    private @Nullable Thread running;
    private int presses;
    private volatile Runnable onPress = () -> {};
    private volatile boolean inRepl;
    private volatile boolean terminating;

    private Interrupts() {}

    public static Interrupts install() {
        Interrupts interrupts = new Interrupts();
        Signals.register("INT", interrupts::press);
        Runtime.getRuntime().addShutdownHook(new Thread(interrupts::terminate, "telltale-exit"));
        return interrupts;
    }

    /** Runs a command on this thread. Ctrl-C interrupts it. */
    public int during(IntSupplier command) {
        synchronized (this) {
            running = Thread.currentThread();
            presses = 0;
        }
        try {
            return command.getAsInt();
        } finally {
            synchronized (this) {
                running = null;
                Thread.interrupted();
            }
        }
    }

    @Override
    public void close() {
        finished.countDown();
    }

    /** Outside the REPL, a second press exits without waiting for the command to stop. */
    void press() {
        onPress.run();
        boolean again;
        synchronized (this) {
            again = presses++ > 0;
            if (running != null) {
                running.interrupt();
            }
        }
        if (again && !inRepl) {
            System.exit(CommandRunner.INTERRUPTED);
        }
    }

    void onPress(Runnable action) {
        onPress = action;
    }

    void enterRepl() {
        inRepl = true;
    }

    synchronized boolean wasPressed() {
        return presses > 0;
    }

    boolean isTerminating() {
        return terminating;
    }

    private void terminate() {
        terminating = true;
        synchronized (this) {
            if (running == null) {
                return;
            }
            running.interrupt();
        }
        try {
            finished.await(GRACE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
