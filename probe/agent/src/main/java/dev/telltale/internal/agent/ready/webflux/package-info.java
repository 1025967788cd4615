/** What Spring WebFlux adds to the server's span. */
@NullMarked
package dev.telltale.internal.agent.ready.webflux;

import org.jspecify.annotations.NullMarked;
