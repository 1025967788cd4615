/** Commands about the console itself: help, completion, scripts, and starting and leaving the REPL. */
@NullMarked
package dev.telltale.internal.repl.console;

import org.jspecify.annotations.NullMarked;
