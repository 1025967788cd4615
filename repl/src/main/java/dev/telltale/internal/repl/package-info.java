/** The entry points of the command line: its main class, and the interpreter that the dashboard embeds. */
@NullMarked
package dev.telltale.internal.repl;

import org.jspecify.annotations.NullMarked;
