/** Spans for Jetty's own handlers. A servlet inside them adds to the same span. */
@NullMarked
package dev.telltale.internal.agent.ready.jetty;

import org.jspecify.annotations.NullMarked;
