package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.repl.command.CommandContext;
import dev.telltale.internal.repl.command.CommandEntry;
import dev.telltale.internal.repl.command.CommandEntry.Section;
import java.util.List;

/** Commands for metrics. */
public final class MetricCommands {
    private MetricCommands() {}

    public static List<CommandEntry> all() {
        return List.of(
                new CommandEntry("metrics", Section.HANDLERS, "Show the metrics and their values", MetricsCommand::new),
                new CommandEntry(
                        "metric",
                        Section.HANDLERS,
                        "Define a metric, load a file of them, or remove one",
                        MetricCommand::new),
                new CommandEntry(
                        "reporter",
                        Section.HANDLERS,
                        "Report to Prometheus or StatsD, or poll the JVM",
                        ReporterCommand::new));
    }

    /** Whether what a command makes will be gone as soon as the command returns. */
    static boolean endsWithCommand(CommandContext context, boolean keep) {
        return !keep && !context.session().isLasting();
    }
}
