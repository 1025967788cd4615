/** How soon the command line answers. */
@NullMarked
package dev.telltale.internal.bench.repl;

import org.jspecify.annotations.NullMarked;
