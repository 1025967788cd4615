package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.model.Model;
import java.nio.file.Path;
import java.util.Optional;

/** A running program: how to reach it, and how to find it again. */
public interface LiveTarget extends Target {
    /** The socket of the program, which is made to listen if it can be. */
    Path reach() throws ClientException, InterruptedException;

    /** The socket of a later run of the program, if there is one by now. It is asked about twice a second. */
    Optional<Path> findAgain(String name) throws InterruptedException;

    /** Loads the agent into the program that has answered with this pid. */
    void loadAgent(long pid) throws ClientException, InterruptedException;

    @Override
    default boolean isLive() {
        return true;
    }

    @Override
    default Feed open(Model model) throws ClientException, InterruptedException {
        return LiveFeed.open(this, model, ProbeConnection.Mode.WATCH);
    }

    /** As {@link #open}, for the registry, state and commands alone: the program's events stay off. */
    default Feed browse(Model model) throws ClientException, InterruptedException {
        return LiveFeed.open(this, model, ProbeConnection.Mode.BROWSE);
    }
}
