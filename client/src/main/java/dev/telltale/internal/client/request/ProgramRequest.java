package dev.telltale.internal.client.request;

import dev.telltale.internal.protocol.Message;
import java.util.Map;
import java.util.function.Function;

/**
 * A command for a running program, and how to read its reply.
 *
 * @param changesProgram false if it only asks a question
 * @param loadsAgent whether to load the agent and try again, if the program does not know the command
 */
public record ProgramRequest<R>(
        String command,
        Map<String, ?> arguments,
        Function<Message, R> reader,
        boolean changesProgram,
        boolean loadsAgent) {
    static <R> ProgramRequest<R> query(String command, Map<String, ?> arguments, Function<Message, R> reader) {
        return new ProgramRequest<>(command, arguments, reader, false, false);
    }

    static <R> ProgramRequest<R> change(String command, Map<String, ?> arguments, Function<Message, R> reader) {
        return new ProgramRequest<>(command, arguments, reader, true, false);
    }

    /** Requests that only report or undo something do not use this: a new agent would have nothing to report or undo. */
    ProgramRequest<R> loadingAgent() {
        return new ProgramRequest<>(command, arguments, reader, changesProgram, true);
    }
}
