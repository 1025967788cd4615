/** Commands that need the agent. */
@NullMarked
package dev.telltale.internal.repl.agent;

import org.jspecify.annotations.NullMarked;
