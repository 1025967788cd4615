package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.protocol.filter.Filter;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The settings of a metric, gathered as the text that the program reads. */
final class MetricOptions {
    @Option(names = "--tags", paramLabel = "KEYS", description = "Metadata keys to split by, such as table,status")
    private String tags = "";

    @Option(names = "--where", paramLabel = "FILTER", description = "Only events that pass; see `help filters`")
    private String where = "";

    @Option(names = "--drop", paramLabel = "FILTER", description = "Leave out events that pass. Put it in quotes")
    private String drop = "";

    @Option(names = "--name", paramLabel = "METRIC", description = "Its name, if not that of what it measures")
    private String name = "";

    @Option(names = "--unit", paramLabel = "UNIT", description = "Such as ms or B, or FROM:TO to convert")
    private String unit = "";

    @Option(names = "--buckets", paramLabel = "BOUNDS", description = "Upper bounds, such as 1ms,10ms,100ms")
    private String buckets = "";

    @Option(names = "--error", paramLabel = "FRACTION", description = "Relative error of quantiles; 0.01 by default")
    private String error = "";

    @Option(names = "--max-series", paramLabel = "N", description = "The cap on tag sets; 1000 by default")
    private String maxSeries = "";

    @Option(names = "--description", paramLabel = "TEXT", description = "What it means")
    private String description = "";

    /**
     * The settings that the user gave. Filters are also parsed here, so that an error is shown as in other commands.
     */
    Map<String, String> given() {
        Filter.parse(where);
        Filter.parse(drop);
        Map<String, String> given =
                new LinkedHashMap<>(Map.of("tags", tags, "where", where, "drop", drop, "name", name, "unit", unit));
        given.putAll(Map.of("buckets", buckets, "error", error, "maxSeries", maxSeries, "description", description));
        given.values().removeIf(String::isEmpty);
        return given;
    }
}
