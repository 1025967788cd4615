/** The agent's commands, and its coming and going. */
@NullMarked
package dev.telltale.internal.agent;

import org.jspecify.annotations.NullMarked;
