package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.protocol.Message;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** An open {@link Target}. It is thread-safe. */
public interface Feed extends AutoCloseable {
    /** Where a feed stands. */
    enum Phase {
        LIVE,
        /** The program has gone. One that starts under the same name will be picked up. */
        WAITING,
        READING,
        /** A file was read to its end, or the feed was closed. */
        ENDED,
        FAILED
    }

    /**
     * @param message for the user: why it waits or failed, or a warning about a file; else empty
     * @param progress of reading a file, from 0 to 1
     */
    record Status(Phase phase, String message, double progress) {}

    Target target();

    Status status();

    /** The present or last run of a program. Empty for a file, which may hold several. */
    default Optional<ProgramRun> source() {
        return Optional.empty();
    }

    /**
     * Completes, never exceptionally, when the present stream ends and the model has all of it. After a reconnection this
     * gives a new future.
     */
    CompletableFuture<Status> ended();

    /** Sends a command of docs/protocol.md to the program, and waits for its result. A file refuses. */
    default Message call(String command, Map<String, ?> arguments) throws ClientException, InterruptedException {
        throw new ClientException(
                target().label() + " is a file, and this needs a running program. \"ps\" lists them.");
    }

    /** Stops feeding. The model keeps what it has. */
    @Override
    void close();
}
