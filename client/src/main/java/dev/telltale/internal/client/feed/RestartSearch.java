package dev.telltale.internal.client.feed;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Looks for the next run of a program whose stream has ended. */
public interface RestartSearch {
    /**
     * A process that may be the restart, but is not taken unless the user chooses it.
     *
     * @param doubt why it was not taken, as the end of a sentence about it
     */
    record Candidate(long pid, String doubt) {}

    /**
     * Returns the socket of the next run, if there is one. This may load the agent. It is called about twice a second.
     *
     * @throws ClientException if the next run was found and cannot be attached to. The search can go on
     */
    Optional<Path> poll() throws ClientException, InterruptedException;

    /** Those that the last poll found. */
    default List<Candidate> candidates() {
        return List.of();
    }

    /** Makes the next poll take this candidate. */
    default void choose(long pid) {}

    /** What is known of a stream that has ended. */
    record Ending(String name, boolean exited, boolean mayAttach) {}
}
