/** Metric definitions, their series, and the totals of each series. */
@NullMarked
package dev.telltale.internal.metrics.store;

import org.jspecify.annotations.NullMarked;
