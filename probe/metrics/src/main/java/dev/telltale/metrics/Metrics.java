package dev.telltale.metrics;

import dev.telltale.internal.metrics.config.MetricsFile;
import dev.telltale.internal.metrics.store.MetricRegistry;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The program's metrics as a whole. Every method may be called from any thread. */
public final class Metrics {
    private Metrics() {}

    /**
     * Registers the metrics of a properties file: all of them, or none if one is wrong.
     *
     * <pre>
     * shop.db.query.type=span
     * shop.db.query.tags=table
     * </pre>
     *
     * @throws IllegalArgumentException naming the metric and the cause
     */
    public static void load(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            load(file.toString(), in);
        }
    }

    /**
     * As {@link #load(Path)}, for a resource. The name is for error messages. The stream is left open.
     *
     * @throws FileNotFoundException if the stream is null, as that of a missing resource is
     */
    public static void load(String name, @Nullable InputStream properties) throws IOException {
        if (properties == null) {
            throw new FileNotFoundException(
                    name + " was not found. Check the resource's path, and that it is packaged.");
        }
        MetricRegistry.add(MetricsFile.parse(name, properties.readNBytes(MetricsFile.MAX_BYTES + 1)));
    }

    /** Every series, by the metric's name and then busiest first. A tagged metric has none before its first event. */
    public static List<Reading> read() {
        return MetricRegistry.snapshots()
                .<Reading>flatMap(metric -> metric.rows().stream()
                        .map(row -> new SeriesReading(
                                metric.definition(),
                                Collections.unmodifiableMap(row.series().tags()),
                                row.totals())))
                .toList();
    }

    /**
     * Removes a metric with its figures, or all three of a {@link Metric#span}.
     *
     * @return false if there is none of this name
     */
    public static boolean remove(String name) {
        return !MetricRegistry.remove(name, false).isEmpty();
    }
}
