package dev.telltale.internal.client.feed;

import dev.telltale.internal.client.event.ProgramRun;
import dev.telltale.internal.client.request.ProgramRequest;
import dev.telltale.internal.protocol.Message;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** An open {@link Target}. It is thread-safe. */
public interface Feed extends AutoCloseable {
    /** The state of a feed. */
    enum Phase {
        LIVE,
        /** The program has gone. The feed reconnects when it starts again. */
        WAITING,
        READING,
        /** A file was read to its end, or the feed was closed. */
        ENDED,
        FAILED
    }

    /**
     * @param message for the user: why it waits or failed, or a warning about a file; else empty
     * @param progress of reading a file, from 0 to 1
     * @param caveats what a file that is in order cannot show; else empty
     */
    record Status(Phase phase, String message, double progress, String caveats) {
        public Status(Phase phase, String message, double progress) {
            this(phase, message, progress, "");
        }
    }

    Target target();

    Status status();

    /** The present or last run of a program. Empty for a file, which may hold several. */
    default Optional<ProgramRun> source() {
        return Optional.empty();
    }

    /**
     * Completes normally when the current stream has ended and the model has read all of it. After a reconnection, this
     * returns a new future.
     */
    CompletableFuture<Status> ended();

    /** While the feed waits: the processes that may be the restart, if the user has to choose. */
    default Optional<RestartQuestion> restartQuestion() {
        return Optional.empty();
    }

    /** Answers {@link #restartQuestion}. It returns at once, and the feed connects in the background. */
    default void chooseRestart(long pid) {}

    /** While the feed waits: why the restart that it found cannot be attached to; else empty. */
    default String restartFailure() {
        return "";
    }

    /** Sends a request to the program and waits for the reply. It loads the agent if the request needs it. A file refuses. */
    default <R> R send(ProgramRequest<R> request) throws ClientException, InterruptedException {
        return request.reader().apply(call(request.command(), request.arguments()));
    }

    /** Sends a command of docs/protocol.md as it is, and never loads the agent. Front ends use {@link #send}. */
    default Message call(String command, Map<String, ?> arguments) throws ClientException, InterruptedException {
        throw new ClientException(
                target().label() + " is a file, and this needs a running program. \"ps\" lists them.");
    }

    /** Stops feeding. The model keeps what it has. */
    @Override
    void close();
}
