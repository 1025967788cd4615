package dev.telltale.internal.repl.agent;

import dev.telltale.internal.repl.command.Listing;
import dev.telltale.internal.repl.command.Listing.Section;
import java.util.List;

/** Commands that need the agent. */
public final class AgentCommands {
    private AgentCommands() {}

    public static List<Listing> all() {
        return List.of(
                new Listing(
                        "instrument", Section.CODE, "Turn on ready spans for HTTP, SQL and Spring", Instrument::new),
                new Listing("trace", Section.CODE, "Turn methods into spans, and print them", TraceMethods::new),
                new Listing("untrace", Section.CODE, "Put traced methods back as they were", Untrace::new),
                new Listing("classes", Section.CODE, "Search the loaded classes", Classes::new),
                new Listing("methods", Section.CODE, "List the methods of a class", Methods::new),
                new Listing("jfr", Section.CODE, "Show the program's own JFR events as events", Jfr::new),
                new Listing("agent", Section.CODE, "Show what the agent is doing, or stop it", AgentControl::new),
                new Listing("run", Section.CONSOLE, "Start a program with the agent in it", RunProgram::new));
    }
}
