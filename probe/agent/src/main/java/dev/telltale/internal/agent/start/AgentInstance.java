package dev.telltale.internal.agent.start;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The running agent. Each time it is loaded, it gets a new instance in a new class loader. */
public interface AgentInstance {
    AgentOptions options();

    /** Does nothing until this class's main method is entered, and then calls {@link AgentMain#switchToHostLibrary}. */
    void awaitMain(String className);

    /**
     * Adds the commands and opens the socket.
     *
     * @param usesHostLibrary whether the library is the program's own copy
     * @param kept the requests that an earlier instance's {@link #uninstall} returned
     */
    void start(boolean usesHostLibrary, List<Map<String, Object>> kept) throws IOException;

    /** Opens the socket unless it is open, and returns its path. */
    Path listen() throws IOException;

    /** Records, or waits for a console, if the JVM's options ask for it. */
    void applyLaunchSettings();

    boolean hasStarted();

    /** Whether a console has told it to stop. */
    boolean isStopped();

    /** Removes all that it added, and returns the requests that were given with {@code --keep}. */
    List<Map<String, Object>> uninstall();
}
