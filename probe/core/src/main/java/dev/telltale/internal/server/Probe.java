package dev.telltale.internal.server;

import dev.telltale.Listener;
import dev.telltale.internal.context.DaemonThreads;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.extension.ExitActions;
import dev.telltale.internal.extension.Extensions;
import dev.telltale.internal.traced.ThrottleTimer;
import dev.telltale.internal.value.Throwables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Starts and stops the probe's thread, with its socket and its recording. */
public final class Probe {
    private static final AtomicBoolean CONFIGURED = new AtomicBoolean();
    private static final Listener LISTENER = new Listener() {
        @Override
        public Optional<Path> socket() {
            DrainLoop running = drainLoop;
            return running == null ? Optional.empty() : running.socket();
        }

        @Override
        public void close() {
            stop();
        }
    };

    private static volatile @Nullable DrainLoop drainLoop;
    private static @Nullable Thread exitHook;

    private Probe() {}

    /** Does what {@code telltale.record} and {@code telltale.listen} ask, on the first call only. It never throws. */
    public static void startAsConfigured() {
        if (CONFIGURED.getAndSet(true)) {
            return;
        }
        String recording = Settings.get("record");
        if (!recording.isEmpty()) {
            record(recording);
        }
        String listen = Settings.get("listen").toLowerCase(Locale.ROOT);
        switch (listen) {
            case "", "false", "0" -> {}
            case "true", "1" -> listen();
            case "wait" -> listen().socket().ifPresent(socket -> awaitConsole());
            default -> Extensions.warn("telltale.listen is \"" + listen + "\". Set it to true, false or wait.");
        }
    }

    public static Listener listen() {
        try {
            listenOrThrow();
        } catch (IOException | RuntimeException e) {
            Extensions.warn("not listening. " + Throwables.message(e));
        }
        return LISTENER;
    }

    /** Opens the socket unless it is open, and returns its path. The exception's message is for the user. */
    public static Path listenOrThrow() throws IOException {
        Extensions.install();
        synchronized (Probe.class) {
            Optional<Path> open = LISTENER.socket();
            if (open.isPresent()) {
                return open.get();
            }
            ListeningSocket listeningSocket = ListeningSocket.open();
            try {
                running().serve(listeningSocket);
            } catch (IOException | RuntimeException e) {
                listeningSocket.close();
                throw e;
            }
            return listeningSocket.path();
        }
    }

    /** Delivers what is buffered and stops. It may be called from a command, whose reply is then not sent. */
    public static void stop() {
        ThrottleTimer.endAll();
        stopDrainLoop();
    }

    private static synchronized void stopDrainLoop() {
        DrainLoop running = drainLoop;
        if (running == null) {
            return;
        }
        try {
            Runtime.getRuntime().removeShutdownHook(exitHook);
        } catch (IllegalStateException exiting) {
            // The hook is running, and stopping twice does no harm.
        }
        running.stop(false);
        exitHook = null;
        drainLoop = null;
    }

    /** Blocks until a console is watching, the probe stops or the thread is interrupted. */
    public static void awaitConsole() {
        DrainLoop running = drainLoop;
        if (running != null) {
            System.err.println("Telltale: waiting for a console. Run: telltale -t "
                    + ProcessHandle.current().pid());
            running.awaitConsole();
        }
    }

    public static @Nullable ConsoleSession newestWatcher() {
        DrainLoop running = drainLoop;
        return running == null ? null : running.newestWatcher();
    }

    private static void record(String file) {
        Extensions.install();
        try {
            synchronized (Probe.class) {
                RecordingFile recording = RecordingFile.create(file);
                running().record(recording);
            }
        } catch (IOException | RuntimeException e) {
            Extensions.warn("not recording. " + Throwables.message(e));
        }
    }

    private static DrainLoop running() throws IOException {
        DrainLoop running = drainLoop;
        if (running == null) {
            DrainLoop started = new DrainLoop();
            Thread hook = DaemonThreads.newThread("telltale-exit", () -> {
                try {
                    ThrottleTimer.endAll();
                    ExitActions.runAll();
                } finally {
                    started.stop(true);
                }
            });
            started.start();
            try {
                Runtime.getRuntime().addShutdownHook(hook);
            } catch (IllegalStateException exiting) {
                started.stop(false);
                throw exiting;
            }
            exitHook = hook;
            drainLoop = running = started;
        }
        return running;
    }
}
