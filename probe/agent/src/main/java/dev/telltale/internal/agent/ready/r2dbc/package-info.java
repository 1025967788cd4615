/** Queries, connections and transactions of R2DBC drivers that are built on Reactor. */
@NullMarked
package dev.telltale.internal.agent.ready.r2dbc;

import org.jspecify.annotations.NullMarked;
