/** The interface that commands implement, and the context, session and options that they use. */
@NullMarked
package dev.telltale.internal.repl.command;

import org.jspecify.annotations.NullMarked;
