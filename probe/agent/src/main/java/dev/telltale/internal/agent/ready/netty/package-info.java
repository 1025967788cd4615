/** Netty's HTTP/1.1 server, which many frameworks are built on, and the tasks of its event loops. */
@NullMarked
package dev.telltale.internal.agent.ready.netty;

import org.jspecify.annotations.NullMarked;
