/**
 * Metrics over events, their Prometheus and StatsD reporters, and ready handlers. Start at {@link
 * dev.telltale.metrics.Metric}.
 *
 * <p>Builders are for one thread; what they start is thread-safe. Programs implement only {@link
 * dev.telltale.metrics.BatchHandler.Sink}: {@link dev.telltale.metrics.Reading} may gain methods, and enums may
 * gain constants.
 */
@NullMarked
package dev.telltale.metrics;

import org.jspecify.annotations.NullMarked;
