package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One metric of one program. docs/metrics.md defines the fields.
 *
 * @param skipped events that had no usable measurement
 * @param omitted series that were left out of {@code series}
 * @param bounds the upper bounds of a distribution's buckets; null for other types
 * @param series busiest first
 */
public record MetricInfo(
        String name,
        String type,
        String description,
        List<String> events,
        String measurement,
        String unit,
        List<String> tags,
        boolean madeByConsole,
        long skipped,
        long omitted,
        @Nullable List<Number> bounds,
        List<SeriesInfo> series) {
    public static MetricInfo of(Message message) {
        return new MetricInfo(
                message.text("name"),
                message.text("type"),
                message.text("description"),
                message.texts("events"),
                message.text("measurement"),
                message.text("unit"),
                message.texts("tags"),
                message.flag("console"),
                message.number("skipped"),
                message.number("omitted"),
                NumberLists.read(message, "bounds"),
                message.objects("series").stream().map(SeriesInfo::of).toList());
    }

    /** Whether its value is a running total: a counter or a sum. */
    public boolean accumulates() {
        return type.equals("counter") || type.equals("sum");
    }

    public boolean hasPercentiles() {
        return type.equals("summary") || type.equals("distribution");
    }
}
