/** What Vert.x adds to the requests of Netty's server. */
@NullMarked
package dev.telltale.internal.agent.ready.vertx;

import org.jspecify.annotations.NullMarked;
