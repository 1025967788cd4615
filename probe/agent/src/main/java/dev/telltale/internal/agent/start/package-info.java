/** The only part of the agent that the system class loader loads, and so the only part that stays for the JVM's life. */
@NullMarked
package dev.telltale.internal.agent.start;

import org.jspecify.annotations.NullMarked;
