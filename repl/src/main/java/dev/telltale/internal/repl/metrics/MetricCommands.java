package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.repl.command.Listing;
import java.util.List;

/** Commands for metrics. */
public final class MetricCommands {
    private MetricCommands() {}

    public static List<Listing> all() {
        return List.of();
    }
}
