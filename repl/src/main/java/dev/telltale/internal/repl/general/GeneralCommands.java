package dev.telltale.internal.repl.general;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** The commands that work on any program or recording. */
public final class GeneralCommands {
    private GeneralCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry("top", Section.WATCH, "Show rates, latencies and errors, live", TopCommand::new),
                new CommandEntry("tree", Section.WATCH, "Draw each request as a tree of spans", TreeCommand::new),
                new CommandEntry(
                        "flame", Section.WATCH, "Show where the time goes, over all requests", FlameCommand::new),
                new CommandEntry("tail", Section.WATCH, "Print events as they happen", TailCommand::new),
                new CommandEntry("events", Section.REGISTRY, "List the registered events", EventsCommand::new),
                new CommandEntry("prefixes", Section.REGISTRY, "List the spans", PrefixesCommand::new, "spannable"),
                new CommandEntry(
                        "describe", Section.REGISTRY, "Show the fields of an event or a span", DescribeCommand::new),
                new CommandEntry(
                        "handlers", Section.HANDLERS, "List the handlers, and why any failed", HandlersCommand::new),
                new CommandEntry(
                        "attach", Section.HANDLERS, "Put a handler into the program, or back", AttachCommand::new),
                new CommandEntry("detach", Section.HANDLERS, "Take a handler out", DetachCommand::new),
                new CommandEntry("ps", Section.CONSOLE, "List the running Java programs", PsCommand::new),
                new CommandEntry(
                        "connect", Section.CONSOLE, "Watch another program, or open a file", ConnectCommand::new),
                new CommandEntry("ui", Section.CONSOLE, "Open the dashboard", UiCommand::new),
                new CommandEntry(
                        "demo", Section.CONSOLE, "Start a sample shop and open the dashboard on it", DemoCommand::new),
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
