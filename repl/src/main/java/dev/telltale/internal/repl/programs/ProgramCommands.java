package dev.telltale.internal.repl.programs;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands that find a program and open a console on it. */
public final class ProgramCommands {
    private ProgramCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry("ps", Section.CONSOLE, "List the running Java programs", PsCommand::new),
                new CommandEntry(
                        "connect", Section.CONSOLE, "Watch another program, or open a file", ConnectCommand::new),
                new CommandEntry(
                        "collect", Section.CONSOLE, "Receive traces and logs from OpenTelemetry", CollectCommand::new),
                new CommandEntry("ui", Section.CONSOLE, "Open the dashboard", UiCommand::new),
                new CommandEntry(
                        "demo", Section.CONSOLE, "Start a sample shop and open the dashboard on it", DemoCommand::new),
                new CommandEntry("mcp", Section.CONSOLE, "Serve a coding assistant, over MCP", McpCommand::new));
    }
}
