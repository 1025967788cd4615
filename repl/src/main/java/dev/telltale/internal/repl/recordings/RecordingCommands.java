package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands that write and compare recordings. */
public final class RecordingCommands {
    private RecordingCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry("record", Section.FILES, "Write the events to a recording", RecordCommand::new),
                new CommandEntry(
                        "export",
                        Section.FILES,
                        "Write traces for Perfetto, a spreadsheet or a bug report",
                        ExportCommand::new),
                new CommandEntry(
                        "diff", Section.FILES, "Compare with the run before, or two recordings", DiffCommand::new));
    }
}
