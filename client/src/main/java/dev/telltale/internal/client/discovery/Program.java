package dev.telltale.internal.client.discovery;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A running JVM.
 *
 * @param name for people. For a launcher such as Maven, it names the project
 * @param mainName the main class or jar, or the name that the program has chosen
 * @param socket null unless it is listening
 * @param java its Java version, or empty if that is not known
 */
public record Program(
        long pid, String name, String mainName, @Nullable Path socket, String java, Purpose purpose) {
    /** In the order in which programs are listed. */
    public enum Purpose {
        /** An application, or its tests. */
        APPLICATION,
        /** A build tool at work. */
        BUILD,
        /** A build daemon, or an IDE. */
        DAEMON
    }

    public Program(long pid, String name, @Nullable Path socket, String java) {
        this(pid, name, name, socket, java, Purpose.APPLICATION);
    }

    public boolean listening() {
        return socket != null;
    }

    @Override
    public String toString() {
        return name + " (" + pid + ")";
    }
}
