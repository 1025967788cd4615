package dev.telltale.internal.repl.diagnosis;

import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands that explain why a program is slow or failing. */
public final class DiagnosisCommands {
    private DiagnosisCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry(
                        "doctor", Section.WATCH, "Say why it is slow, and which line to look at", DoctorCommand::new),
                new CommandEntry(
                        "mute", Section.WATCH, "Hide a finding that you accept, or list those", MuteCommand::new));
    }
}
