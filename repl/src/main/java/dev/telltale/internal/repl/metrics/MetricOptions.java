package dev.telltale.internal.repl.metrics;

import dev.telltale.internal.protocol.filter.Filter;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** The settings of a metric, gathered as the text that the program reads. */
final class MetricOptions {
    final Map<String, String> given = new LinkedHashMap<>();

    @Option(names = "--tags", paramLabel = "KEYS", description = "Metadata keys to split by, such as table,status")
    void setTags(String keys) {
        given.put("tags", keys);
    }

    @Option(names = "--where", paramLabel = "FILTER", description = "Only events that pass; see `help filters`")
    void setWhere(String filter) {
        putFilter("where", filter);
    }

    @Option(names = "--drop", paramLabel = "FILTER", description = "Leave out events that pass. Put it in quotes")
    void setDrop(String filter) {
        putFilter("drop", filter);
    }

    @Option(names = "--name", paramLabel = "METRIC", description = "Its name, if not that of what it measures")
    void setName(String name) {
        given.put("name", name);
    }

    @Option(names = "--unit", paramLabel = "UNIT", description = "Such as ms or B, or FROM:TO to convert")
    void setUnit(String unit) {
        given.put("unit", unit);
    }

    @Option(names = "--buckets", paramLabel = "BOUNDS", description = "Upper bounds, such as 1ms,10ms,100ms")
    void setBuckets(String bounds) {
        given.put("buckets", bounds);
    }

    @Option(names = "--error", paramLabel = "FRACTION", description = "Relative error of quantiles; 0.01 by default")
    void setError(String fraction) {
        given.put("error", fraction);
    }

    @Option(names = "--max-series", paramLabel = "N", description = "The cap on tag sets; 1000 by default")
    void setMaxSeries(String limit) {
        given.put("maxSeries", limit);
    }

    @Option(names = "--description", paramLabel = "TEXT", description = "What it means")
    void setDescription(String text) {
        given.put("description", text);
    }

    /** It is parsed here too, so that a mistake is pointed at as in other commands. */
    private void putFilter(String key, String filter) {
        Filter.parse(filter);
        given.put(key, filter);
    }
}
