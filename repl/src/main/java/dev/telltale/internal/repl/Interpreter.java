package dev.telltale.internal.repl;

import dev.telltale.internal.client.discovery.ProgramDiscovery;
import dev.telltale.internal.client.feed.Workspace;
import dev.telltale.internal.repl.command.CommandRunner;
import dev.telltale.internal.repl.command.Completer;
import dev.telltale.internal.repl.command.Completer.Completions;
import dev.telltale.internal.repl.command.Screen;
import dev.telltale.internal.repl.command.Session;
import dev.telltale.internal.repl.shell.PrintHandlerOutput;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The REPL without a terminal, for the dashboard's command pane. No method blocks, and any thread may call them. */
public final class Interpreter implements AutoCloseable {
    private final Session session;
    private final CommandRunner runner;
    private final Consumer<Workspace> onConnect;
    private final ExecutorService worker = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "telltale-commands");
        thread.setDaemon(true);
        return thread;
    });
    private @Nullable Thread running;

    /**
     * @param screen only {@code layout} and {@code print} are used, on background threads. A line's {@code toString} is
     *     its plain text, and its {@code runs} have the styles
     * @param onConnect receives each workspace that {@code connect} opens. It must show that workspace, and later close
     *     it
     */
    public Interpreter(ProgramDiscovery discovery, Screen screen, Consumer<Workspace> onConnect) {
        this.onConnect = onConnect;
        session = new Session(discovery);
        session.makeConsole();
        session.borrow(null, onConnect);
        runner = new CommandRunner(CommandCatalog.all(), session, screen);
        PrintHandlerOutput.install(runner);
    }

    /** For {@code --no-instrument}: no command switches the ready spans on by itself. */
    public void forbidInstrumenting() {
        session.forbidInstrumenting();
    }

    /** Sets the workspace for later commands. Null means none. The caller still owns it. */
    public void use(@Nullable Workspace workspace) {
        worker.execute(() -> session.borrow(workspace, onConnect));
    }

    /** Runs a line after those before it, and gives its exit status. */
    public CompletableFuture<Integer> run(String line) {
        return submit(() -> runner.run(line));
    }

    /** What Tab offers after this text. It waits for a running command. */
    public CompletableFuture<Completions> complete(String beforeCursor) {
        return submit(() -> new Completer(runner).complete(beforeCursor));
    }

    /** Ends the running command, as Ctrl-C does. */
    public synchronized void cancel() {
        if (running != null) {
            running.interrupt();
        }
    }

    @Override
    public void close() {
        cancel();
        if (!worker.isShutdown()) {
            worker.execute(session::close);
            worker.shutdown();
        }
    }

    private <T> CompletableFuture<T> submit(Supplier<T> work) {
        return CompletableFuture.supplyAsync(
                () -> {
                    setRunning(Thread.currentThread());
                    try {
                        return work.get();
                    } finally {
                        setRunning(null);
                    }
                },
                worker);
    }

    private synchronized void setRunning(@Nullable Thread thread) {
        running = thread;
    }
}
