package dev.telltale.internal.repl.watch;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands that show events and spans as they happen. */
public final class WatchCommands {
    private WatchCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry("top", Section.WATCH, "Show rates, latencies and errors, live", TopCommand::new),
                new CommandEntry("tree", Section.WATCH, "Draw each request as a tree of spans", TreeCommand::new),
                new CommandEntry(
                        "flame", Section.WATCH, "Show where the time goes, over all requests", FlameCommand::new),
                new CommandEntry("tail", Section.WATCH, "Print events as they happen", TailCommand::new),
                new CommandEntry("logs", Section.WATCH, "Print the program's log as it is written", LogsCommand::new));
    }
}
