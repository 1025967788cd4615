package dev.telltale.internal.repl.profile;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands that show where in the code the threads are. */
public final class ProfileCommands {
    private ProfileCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry(
                        "profile", Section.WATCH, "Show which methods and lines take the time", ProfileCommand::new),
                new CommandEntry(
                        "threads", Section.WATCH, "Show what each thread does or waits for, live", ThreadsCommand::new),
                new CommandEntry(
                        "code", Section.WATCH, "Show a frame's source, or open it in your editor", CodeCommand::new));
    }
}
