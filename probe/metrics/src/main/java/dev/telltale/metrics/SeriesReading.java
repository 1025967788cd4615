package dev.telltale.metrics;

import dev.telltale.internal.metrics.store.MetricDefinition;
import dev.telltale.internal.metrics.store.SeriesTotals;
import java.util.Map;

/** A {@link Reading} that is backed by the totals of a series. */
record SeriesReading(MetricDefinition definition, Map<String, String> tags, SeriesTotals totals) implements Reading {
    @Override
    public String name() {
        return definition.name();
    }

    @Override
    public Metric.Type type() {
        return definition.type();
    }

    @Override
    public double value() {
        return definition.value(totals);
    }

    @Override
    public long count() {
        return totals.count();
    }

    @Override
    public double sum() {
        return totals.sum();
    }

    @Override
    public double quantile(double fraction) {
        if (!(fraction >= 0 && fraction <= 1)) {
            throw new IllegalArgumentException("The fraction " + fraction + " is not from 0 to 1. For p99, give 0.99.");
        }
        return totals.quantile(fraction);
    }

    @Override
    public String toString() {
        return name() + tags + " = " + value();
    }
}
