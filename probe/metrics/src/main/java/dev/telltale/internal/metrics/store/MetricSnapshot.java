package dev.telltale.internal.metrics.store;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A metric at one moment.
 *
 * @param omitted the number of series that are not among the rows
 */
public record MetricSnapshot(
        MetricDefinition definition, boolean fromConsole, long skipped, int omitted, List<Row> rows) {
    /**
     * Four buckets are shown for each doubling. The finer buckets that quantiles use would need hundreds of lines for
     * each series.
     */
    private static final int SHOWN_BITS = 2;

    public record Row(MetricSeries series, SeriesTotals totals) {}

    /**
     * The custom bounds, else logarithmic bounds that cover every row. New values may add bounds, but never move one.
     */
    public double[] bounds() {
        return definition.bounds().length > 0 ? definition.bounds() : logarithmic(SHOWN_BITS);
    }

    /** As {@link #bounds()}, but logarithmic buckets are widened until there are no more than this many. */
    public double[] bounds(int limit) {
        double[] bounds = bounds();
        if (definition.bounds().length > 0) {
            return bounds;
        }
        for (int bits = SHOWN_BITS - 1; bits >= 0 && bounds.length > limit; bits--) {
            bounds = logarithmic(bits);
        }
        double[] all = bounds;
        int step = Math.max(1, (all.length + limit - 1) / limit);
        double[] widerBounds = new double[(all.length + step - 1) / step];
        Arrays.setAll(widerBounds, i -> all[Math.min(all.length, (i + 1) * step) - 1]);
        return widerBounds;
    }

    /**
     * Negative and positive values are covered separately, because there are very many doublings between zero and the
     * least positive value.
     */
    private double[] logarithmic(int bits) {
        LogScale scale = new LogScale(Math.min(bits, definition.scale().bits()));
        DoubleSummaryStatistics negative = new DoubleSummaryStatistics();
        DoubleSummaryStatistics positive = new DoubleSummaryStatistics();
        boolean zero = false;
        for (Row row : rows) {
            SparseBuckets buckets = row.totals().buckets();
            for (int i = 0; i < buckets.size(); i++) {
                double bound = buckets.upperBound(i);
                if (bound == 0) {
                    zero = true;
                } else {
                    (bound < 0 ? negative : positive).accept(bound);
                }
            }
        }
        DoubleStream bounds = zero ? DoubleStream.of(0) : DoubleStream.empty();
        for (DoubleSummaryStatistics side : List.of(negative, positive)) {
            if (side.getCount() > 0) {
                bounds = DoubleStream.concat(bounds, Arrays.stream(scale.boundsCovering(side.getMin(), side.getMax())));
            }
        }
        return bounds.sorted().distinct().toArray();
    }
}
