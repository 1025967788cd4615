package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.model.Model;
import java.nio.file.Path;

/** A running program: how to reach it, and how to find it again. */
public interface LiveTarget extends Target {
    /** Returns the program's socket. If the program is not listening, this first tries to make it listen. */
    Path reach() throws ClientException, InterruptedException;

    /** Begins to look for the program's next run. Call it as soon as the stream has ended. */
    RestartSearch searchForRestart(RestartSearch.Ending ending);

    /** The pid of its latest run, or 0 if that is not known. */
    default long pid() {
        return 0;
    }

    /** Loads the agent into the program that has answered with this pid. */
    void loadAgent(long pid) throws ClientException, InterruptedException;

    /** Whether it is known to have been started for a debugger. */
    default boolean isDebugged() {
        return false;
    }

    @Override
    default boolean isLive() {
        return true;
    }

    @Override
    default Feed open(Model model) throws ClientException, InterruptedException {
        return LiveFeed.open(this, new RunModels(model), ProbeConnection.Mode.WATCH);
    }

    /** Like {@link #open}, and the program also sends stack samples. */
    default Feed sample(Model model) throws ClientException, InterruptedException {
        return LiveFeed.open(this, new RunModels(model), ProbeConnection.Mode.SAMPLE);
    }

    /** Like {@link #open}, but only for the registry, state and commands. The program's events stay off. */
    default Feed browse(Model model) throws ClientException, InterruptedException {
        return LiveFeed.open(this, new RunModels(model), ProbeConnection.Mode.BROWSE);
    }
}
