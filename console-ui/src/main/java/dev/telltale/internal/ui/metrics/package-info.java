/** The Metrics view: the figures that a program aggregates itself. */
@NullMarked
package dev.telltale.internal.ui.metrics;

import org.jspecify.annotations.NullMarked;
