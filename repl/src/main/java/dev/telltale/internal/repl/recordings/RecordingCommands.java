package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.repl.command.Listing;
import dev.telltale.internal.repl.command.Listing.Section;
import java.util.List;

/** Commands for findings and recordings. */
public final class RecordingCommands {
    private RecordingCommands() {}

    public static List<Listing> all() {
        return List.of(
                new Listing(
                        "doctor",
                        Section.WATCH,
                        "Find N+1 queries, slow tails, failed handlers and more",
                        DoctorCommand::new),
                new Listing("record", Section.FILES, "Write the events to a recording", RecordCommand::new),
                new Listing(
                        "export",
                        Section.FILES,
                        "Write traces for Perfetto, a spreadsheet or a bug report",
                        ExportCommand::new),
                new Listing("diff", Section.FILES, "Compare the spans of two recordings", DiffCommand::new));
    }
}
