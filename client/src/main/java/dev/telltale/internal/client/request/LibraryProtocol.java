package dev.telltale.internal.client.request;

import dev.telltale.internal.client.reply.ThreadList;
import dev.telltale.internal.protocol.sample.ThreadSnapshot;
import java.util.List;
import java.util.Map;

/** Requests for the library's own settings, and for what a program can do. */
public final class LibraryProtocol {
    private LibraryProtocol() {}

    /** The names of all the commands that the program answers now. */
    public static ProgramRequest<List<String>> commands() {
        return ProgramRequest.query("commands", Map.of(), reply -> reply.texts("commands"));
    }

    /** What each thread is doing now. The program answers anew at most as often as costs it 1% of its time. */
    public static ProgramRequest<ThreadList> threads() {
        return ProgramRequest.query(
                "threads", Map.of(), reply -> new ThreadList(ThreadSnapshot.ofReply(reply), reply.number("omitted")));
    }

    /** Sets the level of {@code @Traced} methods, or only reads it if {@code level} is empty. Returns the current level. */
    public static ProgramRequest<String> level(String level) {
        return new ProgramRequest<>(
                "level", Map.of("level", level), reply -> reply.text("level"), !level.isEmpty(), false);
    }
}
