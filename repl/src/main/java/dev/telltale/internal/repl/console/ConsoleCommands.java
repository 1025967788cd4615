package dev.telltale.internal.repl.console;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands about the console itself: help, completion, scripts, and starting and leaving the REPL. */
public final class ConsoleCommands {
    private ConsoleCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry(
                        "repl", Section.CONSOLE, "Start the REPL, as no command at all does", ReplCommand::new),
                new CommandEntry("source", Section.CONSOLE, "Run the commands in a file", SourceCommand::new),
                new CommandEntry("sleep", Section.CONSOLE, "Let time pass in a script", SleepCommand::new),
                new CommandEntry(
                        "completion", Section.CONSOLE, "Print Tab completion for bash or zsh", CompletionCommand::new),
                new CommandEntry("help", Section.CONSOLE, "Explain a command, with examples", HelpCommand::new),
                new CommandEntry("exit", Section.CONSOLE, "Leave the REPL", ExitCommand::new, "quit"));
    }
}
