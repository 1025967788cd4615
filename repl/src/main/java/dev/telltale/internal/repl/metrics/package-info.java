/** Commands for metrics. */
@NullMarked
package dev.telltale.internal.repl.metrics;

import org.jspecify.annotations.NullMarked;
