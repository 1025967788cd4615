package dev.telltale.internal.repl.agent;

import dev.telltale.internal.repl.command.Listing;
import java.util.List;

/** Commands that need the agent. */
public final class AgentCommands {
    private AgentCommands() {}

    public static List<Listing> all() {
        return List.of();
    }
}
