package dev.telltale.internal.repl.agent;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands that need the agent. */
public final class AgentCommands {
    private AgentCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry(
                        "instrument",
                        Section.CODE,
                        "Turn on ready spans for HTTP, SQL and Spring",
                        InstrumentCommand::new),
                new CommandEntry("trace", Section.CODE, "Turn methods into spans, and print them", TraceCommand::new),
                new CommandEntry("untrace", Section.CODE, "Put traced methods back as they were", UntraceCommand::new),
                new CommandEntry("classes", Section.CODE, "Search the loaded classes", ClassesCommand::new),
                new CommandEntry("methods", Section.CODE, "List the methods of a class", MethodsCommand::new),
                new CommandEntry("jfr", Section.CODE, "Show the program's own JFR events as events", JfrCommand::new),
                new CommandEntry("agent", Section.CODE, "Show what the agent is doing, or stop it", AgentCommand::new),
                new CommandEntry("run", Section.CONSOLE, "Start a program with the agent in it", RunCommand::new));
    }
}
