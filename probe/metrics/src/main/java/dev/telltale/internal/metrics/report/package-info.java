/** The Prometheus endpoint, the StatsD sender and the poller. */
@NullMarked
package dev.telltale.internal.metrics.report;

import org.jspecify.annotations.NullMarked;
