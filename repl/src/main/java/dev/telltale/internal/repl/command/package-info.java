/** What a command is, and what it is given to work with. */
@NullMarked
package dev.telltale.internal.repl.command;

import org.jspecify.annotations.NullMarked;
