/** Reactor Netty's HTTP client, which Spring's {@code WebClient} uses by default. */
@NullMarked
package dev.telltale.internal.agent.ready.reactornetty;

import org.jspecify.annotations.NullMarked;
