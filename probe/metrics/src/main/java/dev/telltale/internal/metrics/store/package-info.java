/** Metrics as they run: their definitions, their series, and the figures that events add up to. */
@NullMarked
package dev.telltale.internal.metrics.store;

import org.jspecify.annotations.NullMarked;
