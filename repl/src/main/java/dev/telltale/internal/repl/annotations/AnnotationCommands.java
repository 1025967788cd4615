package dev.telltale.internal.repl.annotations;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands for annotated code. */
public final class AnnotationCommands {
    /** From the most tracing to none. */
    static final List<String> LEVELS = List.of("all", "trace", "debug", "info", "warning", "error", "off");

    private AnnotationCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry(
                        "level",
                        Section.CODE,
                        "Show or set the level of @Traced methods that are on",
                        LevelCommand::new),
                new CommandEntry(
                        "weave", Section.CODE, "Weave the annotations of compiled classes", WeaveCommand::new));
    }
}
