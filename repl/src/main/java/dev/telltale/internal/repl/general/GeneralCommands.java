package dev.telltale.internal.repl.general;

import dev.telltale.internal.repl.command.Listing;
import dev.telltale.internal.repl.command.Listing.Section;
import java.util.List;

/** The commands that work on any program or recording. */
public final class GeneralCommands {
    private GeneralCommands() {}

    public static List<Listing> all() {
        return List.of(
                new Listing("top", Section.WATCH, "Show rates, latencies and errors, live", Top::new),
                new Listing("tree", Section.WATCH, "Draw each request as a tree of spans", Tree::new),
                new Listing("flame", Section.WATCH, "Show where the time goes, over all requests", Flame::new),
                new Listing("tail", Section.WATCH, "Print events as they happen", Tail::new),
                new Listing("events", Section.REGISTRY, "List the registered events", Events::new),
                new Listing("prefixes", Section.REGISTRY, "List the spans", Prefixes::new, "spannable"),
                new Listing("describe", Section.REGISTRY, "Show the fields of an event or a span", Describe::new),
                new Listing("handlers", Section.HANDLERS, "List the handlers, and why any failed", Handlers::new),
                new Listing("attach", Section.HANDLERS, "Put a handler into the program, or back", Attach::new),
                new Listing("detach", Section.HANDLERS, "Take a handler out", Detach::new),
                new Listing("ps", Section.CONSOLE, "List the running Java programs", Ps::new),
                new Listing("connect", Section.CONSOLE, "Watch another program, or open a file", Connect::new),
                new Listing("ui", Section.CONSOLE, "Open the dashboard", Ui::new),
                new Listing("demo", Section.CONSOLE, "Start a sample shop and open the dashboard on it", Demo::new),
                new Listing("repl", Section.CONSOLE, "Start the REPL, as no command at all does", StartRepl::new),
                new Listing("source", Section.CONSOLE, "Run the commands in a file", SourceFile::new),
                new Listing("sleep", Section.CONSOLE, "Let time pass in a script", Sleep::new),
                new Listing("completion", Section.CONSOLE, "Print Tab completion for bash or zsh", Completion::new),
                new Listing("help", Section.CONSOLE, "Explain a command, with examples", ShowHelp::new),
                new Listing("exit", Section.CONSOLE, "Leave the REPL", Exit::new, "quit"));
    }
}
