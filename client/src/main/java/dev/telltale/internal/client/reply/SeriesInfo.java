package dev.telltale.internal.client.reply;

import dev.telltale.internal.protocol.Message;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a metric for one set of tag values. Numbers keep the type that they were sent with, so that whole numbers stay exact.
 *
 * @param overflow whether this series takes all tag values past the metric's limit
 * @param count the events recorded
 * @param figures those that the metric's type has, and that have a value so far
 * @param buckets a distribution's counts; null for other types
 */
public record SeriesInfo(
        Map<String, @Nullable Object> tags,
        boolean overflow,
        long count,
        Map<Figure, Number> figures,
        @Nullable List<Number> buckets) {
    /** A figure in the metric's unit. */
    public enum Figure {
        /** A counter's count, a sum, a last value, or the median of a summary or distribution. */
        VALUE,
        SUM,
        MIN,
        MAX,
        P50,
        P90,
        P99;

        /** Its name in JSON. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static SeriesInfo of(Message message) {
        Map<Figure, Number> figures = new EnumMap<>(Figure.class);
        for (Figure figure : Figure.values()) {
            if (message.fields().get(figure.key()) instanceof Number number) {
                figures.put(figure, number);
            }
        }
        return new SeriesInfo(
                message.object("tags").fields(),
                message.flag("overflow"),
                message.number("count"),
                figures,
                NumberLists.read(message, "buckets"));
    }

    /** What to show for a metric that has no series yet. */
    public static SeriesInfo empty(MetricInfo metric) {
        return new SeriesInfo(Map.of(), false, 0, metric.accumulates() ? Map.of(Figure.VALUE, 0L) : Map.of(), null);
    }

    /** NaN if there is none. */
    public double figure(Figure figure) {
        Number number = figures.get(figure);
        return number == null ? Double.NaN : number.doubleValue();
    }
}
