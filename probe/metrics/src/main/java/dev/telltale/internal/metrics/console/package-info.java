/** The commands, state and handler kinds that this module gives consoles. */
@NullMarked
package dev.telltale.internal.metrics.console;

import org.jspecify.annotations.NullMarked;
