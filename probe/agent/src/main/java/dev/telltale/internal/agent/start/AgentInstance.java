package dev.telltale.internal.agent.start;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One life of the agent, in a class loader of its own. */
public interface AgentInstance {
    AgentOptions options();

    /** Does nothing until this class's main method is entered, and then calls {@link AgentMain#adopt}. */
    void awaitMain(String className);

    /**
     * Adds the commands and opens the socket.
     *
     * @param borrowed whether the library is the program's own copy
     * @param kept what an earlier guest's {@link #leave} returned
     */
    void start(boolean borrowed, List<Map<String, Object>> kept) throws IOException;

    /** Opens the socket unless it is open, and returns its path. */
    Path listen() throws IOException;

    /** Records, or waits for a console, if the JVM's options ask for it. */
    void followSettings();

    boolean hasStarted();

    /** Whether a console has told it to stop. */
    boolean isStopped();

    /** Removes all that it added, and returns the requests that would set up again what was to be kept. */
    List<Map<String, Object>> leave();
}
