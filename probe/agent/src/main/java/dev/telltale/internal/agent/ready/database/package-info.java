/** What the integrations of all blocking database clients share. */
@NullMarked
package dev.telltale.internal.agent.ready.database;

import org.jspecify.annotations.NullMarked;
