/** Commands for annotated code. */
@NullMarked
package dev.telltale.internal.repl.annotations;

import org.jspecify.annotations.NullMarked;
