/** Spans for SQL statements, with any JDBC driver or pool. */
@NullMarked
package dev.telltale.internal.agent.ready.jdbc;

import org.jspecify.annotations.NullMarked;
