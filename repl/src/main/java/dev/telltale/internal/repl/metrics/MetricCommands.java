package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.repl.command.Context;
import dev.telltale.internal.repl.command.Listing;
import dev.telltale.internal.repl.command.Listing.Section;
import java.util.List;

/** Commands for metrics. */
public final class MetricCommands {
    private MetricCommands() {}

    public static List<Listing> all() {
        return List.of(
                new Listing("metrics", Section.HANDLERS, "Show the metrics and their values", ShowMetrics::new),
                new Listing(
                        "metric",
                        Section.HANDLERS,
                        "Define a metric, load a file of them, or remove one",
                        DefineMetric::new),
                new Listing(
                        "reporter",
                        Section.HANDLERS,
                        "Report to Prometheus or StatsD, or poll the JVM",
                        StartReporter::new));
    }

    /** Whether what a command makes will be gone as soon as the command returns. */
    static boolean isFleeting(Context context, boolean keep) {
        return !keep && !context.session().isLasting();
    }
}
