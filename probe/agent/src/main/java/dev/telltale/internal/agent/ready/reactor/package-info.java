/** Keeps the work of Reactor's publishers inside the span of their subscriber. */
@NullMarked
package dev.telltale.internal.agent.ready.reactor;

import org.jspecify.annotations.NullMarked;
