/** Reading commands from a terminal, a pipe or a file. */
@NullMarked
package dev.telltale.internal.repl.shell;

import org.jspecify.annotations.NullMarked;
