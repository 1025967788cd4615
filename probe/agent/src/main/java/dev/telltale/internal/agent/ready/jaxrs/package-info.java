/** Adds the route and handled exceptions of JAX-RS, either {@code jakarta} or {@code javax}, to a server's span. */
@NullMarked
package dev.telltale.internal.agent.ready.jaxrs;

import org.jspecify.annotations.NullMarked;
