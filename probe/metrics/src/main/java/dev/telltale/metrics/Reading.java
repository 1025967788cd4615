package dev.telltale.metrics;

import java.util.Map;

/**
 * One series of a metric, at the time when it was read. Figures count from the metric's registration, and are in its
 * converted unit.
 */
public interface Reading {
    String name();

    Metric.Type type();

    /** Unmodifiable, in the order of the metric's tags. */
    Map<String, String> tags();

    /** A counter's count, a sum's sum, the last value, or the median. NaN for the last two before any event. */
    double value();

    /** The number of events recorded. */
    long count();

    /** The sum of the values recorded. A counter records 1 for each event. */
    double sum();

    /**
     * The value that this fraction of all recorded values is at or below, within the metric's relative error. 0
     * gives the least and 1 the
     * greatest, exactly. NaN unless this is a summary or distribution that has a value.
     *
     * @throws IllegalArgumentException unless the fraction is from 0 to 1
     */
    double quantile(double fraction);
}
