/** The agent's commands, and how it starts and stops. */
@NullMarked
package dev.telltale.internal.agent;

import org.jspecify.annotations.NullMarked;
