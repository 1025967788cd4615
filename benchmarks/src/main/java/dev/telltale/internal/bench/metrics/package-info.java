/** What recording a metric costs, beside Micrometer, and whether its memory stays flat. */
@NullMarked
package dev.telltale.internal.bench.metrics;

import org.jspecify.annotations.NullMarked;
