package dev.telltale.internal.metrics.report;

import dev.telltale.internal.metrics.store.MetricDefinition;
import dev.telltale.internal.metrics.store.SeriesTotals;
import dev.telltale.internal.metrics.store.UnitConversion;
import dev.telltale.metrics.Unit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** The StatsD or DogStatsD lines of one series. Times are in milliseconds, as both expect. */
final class StatsdLines {
    /** Rounded down, so that a server which truncates 1 / rate still gets the count. */
    private static final MathContext RATE = new MathContext(15, RoundingMode.DOWN);

    private final MetricDefinition metric;
    private final boolean dog;
    private final String name;
    private final String tagText;
    private final UnitConversion conversion;
    private final Consumer<String> out;

    /** @param tags with their values as {@link StatsdTagValues} spells them */
    StatsdLines(MetricDefinition metric, Map<String, String> tags, String prefix, boolean dog, Consumer<String> out) {
        this.metric = metric;
        this.dog = dog;
        this.out = out;
        Unit unit = metric.unit();
        conversion = unit != null && UnitConversion.isTime(unit)
                ? UnitConversion.between(unit, Unit.MILLISECONDS)
                : UnitConversion.NONE;
        StringBuilder path =
                new StringBuilder(StatsdSpelling.NAME.of((prefix.isEmpty() ? "" : prefix + ".") + metric.name()));
        StringJoiner dogTags = new StringJoiner(",", "|#", "").setEmptyValue("");
        tags.forEach((key, value) -> {
            if (!dog) {
                path.append('.').append(value);
            } else if (!value.isEmpty()) {
                dogTags.add(StatsdSpelling.TAG.of(key) + ":" + value);
            }
        });
        name = path.toString();
        tagText = dogTags.toString();
    }

    /** @param added what the series gained in the interval */
    void write(SeriesTotals added) {
        switch (metric.type()) {
            case LAST_VALUE -> gauge("", added.last());
            case COUNTER -> count("", (double) added.count());
            case SUM -> count("", conversion.apply(added.sum()));
            case SUMMARY, DISTRIBUTION -> {
                if (dog) {
                    samples(added);
                } else if (added.count() > 0) {
                    figures(added);
                }
            }
        }
    }

    /** A line for each bucket. DogStatsD weights a value by its sample rate, so the rate carries the bucket's count. */
    private void samples(SeriesTotals added) {
        for (int i = 0; i < added.buckets().size(); i++) {
            long count = added.buckets().count(i);
            String rate = count == 1
                    ? ""
                    : "|@"
                            + BigDecimal.ONE
                                    .divide(BigDecimal.valueOf(count), RATE)
                                    .toPlainString();
            send(line("", conversion.apply(added.estimate(i)), "d" + rate));
        }
    }

    /** Plain StatsD ignores sample rates in its percentiles, so they are worked out here. */
    private void figures(SeriesTotals added) {
        count(".count", (double) added.count());
        count(".sum", conversion.apply(added.sum()));
        gauge(".p50", added.quantile(0.5));
        gauge(".p90", added.quantile(0.9));
        gauge(".p99", added.quantile(0.99));
        gauge(".max", added.max());
    }

    private void count(String suffix, double delta) {
        if (delta != 0) {
            send(line(suffix, delta, "c"));
        }
    }

    /**
     * Plain StatsD reads a signed gauge value as a change. So a negative value is sent after a zero, in the same
     * packet.
     */
    private void gauge(String suffix, double value) {
        String line = line(suffix, conversion.apply(value), "g");
        send(value < 0 && !dog && !line.isEmpty() ? line(suffix, 0, "g") + "\n" + line : line);
    }

    private String line(String suffix, double value, String type) {
        return Double.isFinite(value) ? name + suffix + ":" + NumberText.plain(value) + "|" + type + tagText : "";
    }

    private void send(String line) {
        if (!line.isEmpty()) {
            out.accept(line);
        }
    }
}
