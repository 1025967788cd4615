package dev.telltale.internal.repl.handlers;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands that list, attach and detach handlers. */
public final class HandlerCommands {
    private HandlerCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry(
                        "handlers", Section.HANDLERS, "List the handlers, and why any failed", HandlersCommand::new),
                new CommandEntry(
                        "attach", Section.HANDLERS, "Put a handler into the program, or back", AttachCommand::new),
                new CommandEntry("detach", Section.HANDLERS, "Take a handler out", DetachCommand::new));
    }
}
