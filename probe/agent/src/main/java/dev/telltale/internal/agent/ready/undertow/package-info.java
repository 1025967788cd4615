/** Spans for Undertow's own handlers. A servlet inside them adds to the same span. */
@NullMarked
package dev.telltale.internal.agent.ready.undertow;

import org.jspecify.annotations.NullMarked;
