package dev.telltale.internal.agent;

import dev.telltale.internal.agent.code.TypeResolver;
import dev.telltale.internal.agent.hook.HookTable;
import dev.telltale.internal.agent.reactive.OpenWork;
import dev.telltale.internal.agent.start.AgentInstance;
import dev.telltale.internal.agent.start.AgentMain;
import dev.telltale.internal.agent.start.AgentOptions;
import dev.telltale.internal.context.DaemonThreads;
import dev.telltale.internal.extension.ConsoleSession;
import dev.telltale.internal.server.Probe;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The running agent, from when it is loaded until {@code agent stop}. */
public final class Agent implements AgentInstance {
    private static final String DIRECTORY = "telltale.dir";
    private static final long REPLY_MILLIS = 500;
    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Instrumentation instrumentation;
    private final AgentOptions options;
    private final ScheduledThreadPoolExecutor worker = newWorker();
    private final Object hooksLock = new Object();
    private volatile @Nullable HookTable hooks;
    private @Nullable LibraryLoadWatcher libraryWatcher;
    private @Nullable AgentCommandHandlers commands;
    private boolean ownsSocket;
    private volatile boolean stopped;
    private volatile Runnable endReactiveWork = () -> {};

    public Agent(Instrumentation instrumentation, AgentOptions options) {
        this.instrumentation = instrumentation;
        this.options = options;
    }

    @Override
    public AgentOptions options() {
        return options;
    }

    @Override
    public void awaitMain(String className) {
        libraryWatcher = new LibraryLoadWatcher(this, this::hooks, className);
        instrumentation.addTransformer(libraryWatcher);
    }

    @Override
    public void start(boolean usesHostLibrary, List<Map<String, Object>> kept) throws IOException {
        // A program that starts with the library and the agent may need the socket after the agent stops.
        boolean mayBeShared = usesHostLibrary && (options.atLaunch() || isProbeRunning());
        if (!usesHostLibrary) {
            awaitMain("");
        }
        AgentCommandHandlers handlers = new AgentCommandHandlers(instrumentation, this::hooks, worker, this::stop);
        commands = handlers;
        handlers.register();
        endReactiveWork = OpenWork.install(worker);
        ownsSocket = !mayBeShared;
        listen();
        handlers.replay(kept.isEmpty() ? launchRequests() : kept);
    }

    /** Restores the property afterwards, so that the program does not see the directory that the console chose. */
    @Override
    public Path listen() throws IOException {
        String before = System.getProperty(DIRECTORY);
        if (options.directory().isEmpty()) {
            return Probe.listenOrThrow();
        }
        System.setProperty(DIRECTORY, options.directory());
        try {
            return Probe.listenOrThrow();
        } catch (InvalidPathException e) {
            throw new IOException(
                    "The program's locale cannot write the name of the socket directory " + options.directory()
                            + ". Give the program a UTF-8 locale, or choose a directory with an ASCII name.",
                    e);
        } finally {
            if (before == null) {
                System.clearProperty(DIRECTORY);
            } else {
                System.setProperty(DIRECTORY, before);
            }
        }
    }

    @Override
    public void applyLaunchSettings() {
        if (options.atLaunch()) {
            Probe.startAsConfigured();
            if (options.waits()) {
                Probe.awaitConsole();
            }
            long began = System.nanoTime();
            while (options.pauses() && Probe.newestWatcher() == null && System.nanoTime() - began < PAUSE_NANOS) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
            }
        }
    }

    @Override
    public boolean hasStarted() {
        return commands != null;
    }

    @Override
    public boolean isStopped() {
        return stopped;
    }

    @Override
    public List<Map<String, Object>> uninstall() {
        stopped = true;
        if (libraryWatcher != null) {
            instrumentation.removeTransformer(libraryWatcher);
        }
        List<Map<String, Object>> kept = commands == null ? List.of() : commands.close();
        endReactiveWork.run();
        HookTable table = hooks;
        if (table != null) {
            table.clear();
        }
        if (ownsSocket) {
            Probe.stop();
        }
        worker.shutdown();
        return kept;
    }

    /** Returns whether the socket will close. It closes when the console disconnects, or after a short wait. */
    private boolean stop(ConsoleSession session) {
        stopped = true;
        Runnable finish = () -> AgentMain.stopped(this);
        if (ownsSocket) {
            session.onClose(() -> worker.execute(finish));
            worker.schedule(finish, REPLY_MILLIS, TimeUnit.MILLISECONDS);
        } else {
            worker.execute(finish);
        }
        return ownsSocket;
    }

    /** Opened on first use, so that listening and searching code change nothing in the JVM. */
    private HookTable hooks() {
        synchronized (hooksLock) {
            HookTable table = hooks;
            if (table == null) {
                table = HookTable.open(instrumentation);
                TypeResolver.useLoadedClasses();
                hooks = table;
            }
            return table;
        }
    }

    private List<Map<String, Object>> launchRequests() {
        List<Map<String, Object>> requests = new ArrayList<>();
        if (!options.instruments().isEmpty()) {
            requests.add(Map.of("command", "instrument", "kinds", options.instruments()));
        }
        if (!options.traces().isEmpty()) {
            Map<String, Object> trace = new HashMap<>(options.traceOptions());
            trace.putAll(Map.of("command", "trace", "targets", options.traces(), "force", true));
            requests.add(trace);
        }
        return requests;
    }

    private static boolean isProbeRunning() {
        ThreadGroup all = Thread.currentThread().getThreadGroup();
        while (all.getParent() != null) {
            all = all.getParent();
        }
        Thread[] threads = new Thread[all.activeCount() * 2];
        for (int i = all.enumerate(threads) - 1; i >= 0; i--) {
            if (threads[i].getName().equals("telltale")) {
                return true;
            }
        }
        return false;
    }

    /** Its one thread exists only while it has work. */
    private static ScheduledThreadPoolExecutor newWorker() {
        ScheduledThreadPoolExecutor worker = new ScheduledThreadPoolExecutor(
                1, task -> DaemonThreads.newThread("telltale-agent", task), new ThreadPoolExecutor.DiscardPolicy());
        worker.setKeepAliveTime(2, TimeUnit.SECONDS);
        worker.allowCoreThreadTimeOut(true);
        worker.setRemoveOnCancelPolicy(true);
        worker.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        return worker;
    }
}
