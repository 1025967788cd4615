package dev.telltale.internal.extension;

import dev.telltale.Handler;
import dev.telltale.internal.log.ProbeLog;
import dev.telltale.internal.protocol.Json;
import dev.telltale.internal.value.Throwables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The commands, state topics and handler kinds that consoles can use. Each registration returns the action that undoes
 * it.
 */
public final class Extensions {
    /**
     * Answers a request with plain values. Commands run one at a time, off the drain thread. The message of an
     * IllegalArgumentException or IllegalStateException goes to the user as it is.
     */
    public interface Command {
        Map<String, ?> run(CommandRequest request, ConsoleSession session) throws Exception;
    }

    /** Makes a handler for an {@code attach} request, whose {@code options} it may read. It reports errors as a command does. */
    public interface HandlerFactory {
        Handler create(CommandRequest request, ConsoleSession session);
    }

    /**
     * The request names something that this program does not have. A console may be able to add it by loading the
     * agent.
     */
    public static final class Unknown extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;

        public Unknown(String message) {
            super(message);
        }
    }

    /** A sort of handler that a console can attach. */
    public record Kind(String description, HandlerFactory factory) {}

    private static final Map<String, Command> COMMANDS = new ConcurrentSkipListMap<>();
    private static final Map<String, Supplier<?>> TOPICS = new ConcurrentSkipListMap<>();
    private static final Map<String, Kind> KINDS = new ConcurrentSkipListMap<>();
    private static final AtomicBoolean INSTALLED = new AtomicBoolean();

    /** The actions that undo the registrations of the extension that this thread is installing. */
    private static final ThreadLocal<List<Runnable>> INSTALLING = new ThreadLocal<>();

    static {
        BuiltInCommands.register();
    }

    private Extensions() {}

    public static Runnable command(String name, Command command) {
        return add(COMMANDS, "command", name, command);
    }

    /** The supplier gives plain values. It runs on the drain thread twice a second while a console is connected. */
    public static Runnable state(String topic, Supplier<?> value) {
        return add(TOPICS, "state topic", topic, value);
    }

    public static Runnable kind(String name, String description, HandlerFactory factory) {
        return add(KINDS, "handler kind", name, new Kind(description, factory));
    }

    public static Map<String, Command> commands() {
        return Collections.unmodifiableMap(COMMANDS);
    }

    public static Map<String, Supplier<?>> topics() {
        return Collections.unmodifiableMap(TOPICS);
    }

    public static Map<String, Kind> kinds() {
        return Collections.unmodifiableMap(KINDS);
    }

    /** Installs the optional parts on the class path, once. A broken one is reported and skipped. */
    public static void install() {
        if (INSTALLED.getAndSet(true)) {
            return;
        }
        try {
            for (Extension extension : ServiceLoader.load(Extension.class, Extension.class.getClassLoader())) {
                try {
                    extension.install();
                } catch (RuntimeException | LinkageError e) {
                    warn(extension.getClass().getName() + " could not be installed: " + Throwables.summary(e));
                }
            }
        } catch (ServiceConfigurationError e) {
            warn("An optional part could not be loaded: " + Throwables.message(e) + ". Give all parts one version.");
        }
    }

    /** Installs one part that is not on the class path. Returns the action that undoes all that it registered. */
    public static Runnable install(Extension extension) {
        List<Runnable> undo = new ArrayList<>();
        INSTALLING.set(undo);
        try {
            extension.install();
        } catch (RuntimeException | LinkageError e) {
            undo.forEach(Runnable::run);
            throw e;
        } finally {
            INSTALLING.remove();
        }
        return () -> undo.forEach(Runnable::run);
    }

    /** One line of JSON for plain values. */
    public static String json(@Nullable Object plain) {
        return Json.write(plain);
    }

    /** Writes a warning to the program's own log. It never throws. */
    public static void warn(String message) {
        ProbeLog.warn(message);
    }

    private static <T> Runnable add(Map<String, T> table, String what, String name, T entry) {
        if (table.putIfAbsent(name, entry) != null) {
            throw new IllegalArgumentException("The " + what + " \"" + name + "\" exists. Choose another name.");
        }
        Runnable undo = () -> table.remove(name, entry);
        List<Runnable> undoOfExtension = INSTALLING.get();
        if (undoOfExtension != null) {
            undoOfExtension.add(undo);
        }
        return undo;
    }
}
