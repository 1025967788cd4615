package dev.telltale.internal.agent.start;

import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The entry point that the JVM calls. It starts at most one {@link AgentInstance}, and never lets an error reach the program. */
public final class AgentMain {
    /** The property that tells the console the result of a load: {@code socket:PATH} or {@code error:SENTENCE}. */
    private static final String OUTCOME = "telltale.agent.outcome";

    private static @Nullable Instrumentation instrumentation;
    private static @Nullable ClassFileTransformer annotationWeaver;
    private static @Nullable AgentInstance instance;

    private AgentMain() {}

    public static void premain(@Nullable String arguments, Instrumentation given) {
        try {
            AgentOptions options = AgentOptions.parse(arguments, true);
            if (!options.runDirectory().isEmpty()) {
                String answer = LaunchHandshake.ask(options.runDirectory());
                if (answer == null) {
                    return;
                }
                options = AgentOptions.parse(answer, true);
            }
            AgentInstance started;
            synchronized (AgentMain.class) {
                if (instance != null) {
                    return;
                }
                instrumentation = given;
                annotationWeaver = AgentLoader.open(null)
                        .create("dev.telltale.internal.weaver.annotation.LoadTimeWeaver", ClassFileTransformer.class);
                given.addTransformer(annotationWeaver);
                ClassLoader library = HostLibrary.find(given);
                String startClass = library == null ? HostLibrary.startClassOfFatJarWithLibrary() : null;
                if (startClass != null) {
                    instance = newInstance(null, options);
                    instance.awaitMain(startClass);
                    return;
                }
                started = start(library, options, List.of());
            }
            started.applyLaunchSettings();
        } catch (Throwable thrown) {
            warn(thrown);
        }
    }

    public static synchronized void agentmain(@Nullable String arguments, Instrumentation given) {
        try {
            AgentOptions options = AgentOptions.parse(arguments, false);
            if (instrumentation == null) {
                instrumentation = given;
            }
            if (instance != null && instance.isStopped()) {
                stopped(instance);
            } else if (instance != null && !instance.hasStarted()) {
                throw new IllegalStateException("The program is still starting. Try again in a moment.");
            }
            AgentInstance running = instance != null ? instance : start(HostLibrary.find(given), options, List.of());
            System.setProperty(OUTCOME, "socket:" + running.listen());
        } catch (Throwable thrown) {
            System.setProperty(OUTCOME, "error:" + describe(thrown));
        }
    }

    /**
     * Switches to the copy of the library that the program has just loaded, so that there is one probe. It runs on the
     * program's thread, before that copy does anything.
     */
    public static void switchToHostLibrary(AgentInstance from, @Nullable ClassLoader programLoader) {
        try {
            AgentInstance started;
            synchronized (AgentMain.class) {
                if (!from.equals(instance) || from.isStopped()) {
                    return;
                }
                AgentOptions options = from.hasStarted() ? from.options().withoutWaiting() : from.options();
                ClassLoader library = HostLibrary.visibleFrom(programLoader);
                if (library == null && from.hasStarted()) {
                    return;
                }
                List<Map<String, Object>> kept = from.uninstall();
                instance = null;
                started = start(library, options, kept);
            }
            started.applyLaunchSettings();
        } catch (Throwable thrown) {
            warn(thrown);
        }
    }

    /** Uninstalls a stopped instance and forgets it, so that its class loader can be collected. */
    public static synchronized void stopped(AgentInstance old) {
        if (old.equals(instance)) {
            instance = null;
            old.uninstall();
            if (instrumentation != null && annotationWeaver != null) {
                instrumentation.removeTransformer(annotationWeaver);
            }
            annotationWeaver = null;
            System.clearProperty(OUTCOME);
            RecordCaches.evict();
        }
    }

    private static AgentInstance start(
            @Nullable ClassLoader library, AgentOptions options, List<Map<String, Object>> kept)
            throws IOException, ReflectiveOperationException {
        AgentInstance started = newInstance(library, options);
        try {
            started.start(library != null, kept);
        } catch (IOException | RuntimeException | LinkageError e) {
            started.uninstall();
            throw e;
        }
        instance = started;
        return started;
    }

    private static AgentInstance newInstance(@Nullable ClassLoader library, AgentOptions options)
            throws IOException, ReflectiveOperationException {
        AgentLoader loader = AgentLoader.open(library);
        if (library != null) {
            HostLibrary.checkVersion(library, loader);
        }
        return (AgentInstance) loader.loadClass("dev.telltale.internal.agent.Agent")
                .getConstructor(Instrumentation.class, AgentOptions.class)
                .newInstance(instrumentation, options);
    }

    /** Uses no logger: before main, that would stop the program from choosing its own log manager. */
    private static void warn(Throwable thrown) {
        System.err.println(
                "Telltale: the agent did not start, and the program goes on without it. " + describe(thrown));
    }

    private static String describe(Throwable thrown) {
        boolean forUser = thrown instanceof IOException
                || thrown instanceof IllegalArgumentException
                || thrown instanceof IllegalStateException;
        Throwable cause = thrown.getCause();
        return forUser && thrown.getMessage() != null
                ? thrown.getMessage()
                : "The cause: " + (cause == null ? thrown : cause) + ".";
    }
}
