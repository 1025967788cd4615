package dev.telltale.internal.repl;

import dev.telltale.internal.repl.agent.AgentCommands;
import dev.telltale.internal.repl.annotations.AnnotationCommands;
import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.console.ConsoleCommands;
import dev.telltale.internal.repl.diagnosis.DiagnosisCommands;
import dev.telltale.internal.repl.handlers.HandlerCommands;
import dev.telltale.internal.repl.metrics.MetricCommands;
import dev.telltale.internal.repl.profile.ProfileCommands;
import dev.telltale.internal.repl.programs.ProgramCommands;
import dev.telltale.internal.repl.recordings.RecordingCommands;
import dev.telltale.internal.repl.registry.RegistryCommands;
import dev.telltale.internal.repl.watch.WatchCommands;
import java.util.List;
import java.util.stream.Stream;

/** Every command, in the order in which {@code help} lists them within a section. */
public final class CommandCatalog {
    private CommandCatalog() {}

    public static List<CommandEntry> all() {
        return Stream.of(
                        WatchCommands.all(),
                        ProfileCommands.all(),
                        DiagnosisCommands.all(),
                        RegistryCommands.all(),
                        HandlerCommands.all(),
                        ProgramCommands.all(),
                        ConsoleCommands.all(),
                        RecordingCommands.all(),
                        AgentCommands.all(),
                        MetricCommands.all(),
                        AnnotationCommands.all())
                .flatMap(List::stream)
                .toList();
    }
}
