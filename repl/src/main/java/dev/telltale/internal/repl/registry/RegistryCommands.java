package dev.telltale.internal.repl.registry;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands that list and describe the registered events. */
public final class RegistryCommands {
    private RegistryCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry("events", Section.REGISTRY, "List the registered events", EventsCommand::new),
                new CommandEntry("prefixes", Section.REGISTRY, "List the spans", PrefixesCommand::new, "spannable"),
                new CommandEntry(
                        "describe", Section.REGISTRY, "Show the fields of an event or a span", DescribeCommand::new));
    }
}
