/** Commands for findings and recordings. */
@NullMarked
package dev.telltale.internal.repl.recordings;

import org.jspecify.annotations.NullMarked;
