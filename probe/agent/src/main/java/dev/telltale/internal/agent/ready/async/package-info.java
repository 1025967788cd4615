/** Keeps work that the JDK moves to another thread inside the span that handed it over. */
@NullMarked
package dev.telltale.internal.agent.ready.async;

import org.jspecify.annotations.NullMarked;
