/**
 * Publishers and subscribers that stand between two of Reactor's. They are defined beside the program's Reactor, and can
 * outlive the agent. So they use only the JDK, Reactor and each other, and {@code Relays} must list each class.
 */
@NullMarked
package dev.telltale.internal.agent.start.relay;

import org.jspecify.annotations.NullMarked;
