/** The commands that work on any program or recording. */
@NullMarked
package dev.telltale.internal.repl.general;

import org.jspecify.annotations.NullMarked;
