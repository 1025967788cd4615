package dev.telltale.internal.repl;

import dev.telltale.internal.repl.agent.AgentCommands;
import dev.telltale.internal.repl.annotations.AnnotationCommands;
import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.general.GeneralCommands;
import dev.telltale.internal.repl.metrics.MetricCommands;
import dev.telltale.internal.repl.recordings.RecordingCommands;
import java.util.List;
import java.util.stream.Stream;

/** Every command. */
public final class CommandCatalog {
    private CommandCatalog() {}

    public static List<CommandEntry> all() {
        return Stream.of(
                        GeneralCommands.all(),
                        RecordingCommands.all(),
                        AgentCommands.all(),
                        MetricCommands.all(),
                        AnnotationCommands.all())
                .flatMap(List::stream)
                .toList();
    }
}
