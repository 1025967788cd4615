/** Metrics over events, their Prometheus and StatsD reporters, and ready handlers. Start at {@link dev.telltale.metrics.Metric}. */
@NullMarked
package dev.telltale.metrics;

import org.jspecify.annotations.NullMarked;
