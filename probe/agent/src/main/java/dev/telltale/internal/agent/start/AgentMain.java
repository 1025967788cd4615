package dev.telltale.internal.agent.start;

import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JVM's way in. It starts at most one {@link AgentInstance}, and never lets an error reach the program. */
public final class AgentMain {
    /** How a load went, for the console that asked: {@code socket:PATH} or {@code error:SENTENCE}. */
    private static final String OUTCOME = "telltale.agent.outcome";

    private static @Nullable Instrumentation instrumentation;
    private static @Nullable ClassFileTransformer annotations;
    private static @Nullable AgentInstance instance;

    private AgentMain() {}

    public static void premain(@Nullable String arguments, Instrumentation given) {
        try {
            AgentOptions options = AgentOptions.parse(arguments, true);
            AgentInstance started;
            synchronized (AgentMain.class) {
                if (instance != null) {
                    return;
                }
                instrumentation = given;
                annotations = AgentLoader.open(null)
                        .create("dev.telltale.internal.weaver.annotation.LoadTimeWeaver", ClassFileTransformer.class);
                given.addTransformer(annotations);
                ClassLoader library = HostLibrary.find(given);
                String startClass = library == null ? HostLibrary.startClassOfFatJarWithLibrary() : null;
                if (startClass != null) {
                    instance = newGuest(null, options);
                    instance.awaitMain(startClass);
                    return;
                }
                started = start(library, options, List.of());
            }
            started.followSettings();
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
            System.setProperty(OUTCOME, "error:" + sentence(thrown));
        }
    }

    /**
     * Moves to the copy of the library that has just come into use, so that the program has one probe. It runs on the
     * program's thread, before that copy does anything.
     */
    public static void adopt(AgentInstance from, @Nullable ClassLoader seenBy) {
        try {
            AgentInstance started;
            synchronized (AgentMain.class) {
                if (!from.equals(instance) || from.isStopped()) {
                    return;
                }
                AgentOptions options = from.hasStarted() ? from.options().withoutWaiting() : from.options();
                ClassLoader library = HostLibrary.visibleFrom(seenBy);
                if (library == null && from.hasStarted()) {
                    return;
                }
                List<Map<String, Object>> kept = from.leave();
                instance = null;
                started = start(library, options, kept);
            }
            started.followSettings();
        } catch (Throwable thrown) {
            warn(thrown);
        }
    }

    /** Finishes a guest's stop and forgets it, after which its class loader can be collected. */
    public static synchronized void stopped(AgentInstance old) {
        if (old.equals(instance)) {
            instance = null;
            old.leave();
            if (instrumentation != null && annotations != null) {
                instrumentation.removeTransformer(annotations);
            }
            annotations = null;
            System.clearProperty(OUTCOME);
            RecordCaches.evict();
        }
    }

    private static AgentInstance start(
            @Nullable ClassLoader library, AgentOptions options, List<Map<String, Object>> kept)
            throws IOException, ReflectiveOperationException {
        AgentInstance started = newGuest(library, options);
        try {
            started.start(library != null, kept);
        } catch (IOException | RuntimeException | LinkageError e) {
            started.leave();
            throw e;
        }
        instance = started;
        return started;
    }

    private static AgentInstance newGuest(@Nullable ClassLoader library, AgentOptions options)
            throws IOException, ReflectiveOperationException {
        AgentLoader loader = AgentLoader.open(library);
        if (library != null) {
            HostLibrary.checkVersion(library, loader);
        }
        return (AgentInstance) loader.loadClass("dev.telltale.internal.agent.Agent")
                .getConstructor(Instrumentation.class, AgentOptions.class)
                .newInstance(instrumentation, options);
    }

    /** Not through a logger: before main, that would fix the program's choice of log manager. */
    private static void warn(Throwable thrown) {
        System.err.println(
                "Telltale: the agent did not start, and the program goes on without it. " + sentence(thrown));
    }

    private static String sentence(Throwable thrown) {
        boolean forUser = thrown instanceof IOException
                || thrown instanceof IllegalArgumentException
                || thrown instanceof IllegalStateException;
        Throwable cause = thrown.getCause();
        return forUser && thrown.getMessage() != null
                ? thrown.getMessage()
                : "The cause: " + (cause == null ? thrown : cause) + ".";
    }
}
