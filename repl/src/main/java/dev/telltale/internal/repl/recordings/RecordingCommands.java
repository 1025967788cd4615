package dev.telltale.internal.repl.recordings;

import dev.telltale.internal.repl.command.Listing;
import java.util.List;

/** Commands for findings and recordings. */
public final class RecordingCommands {
    private RecordingCommands() {}

    public static List<Listing> all() {
        return List.of();
    }
}
