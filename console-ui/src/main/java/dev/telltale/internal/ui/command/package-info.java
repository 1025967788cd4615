/** The command pane, which runs the REPL's commands on what the window shows. */
@NullMarked
package dev.telltale.internal.ui.command;

import org.jspecify.annotations.NullMarked;
