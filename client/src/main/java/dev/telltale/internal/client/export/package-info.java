/** Writes traces and events in the formats of other tools. */
@NullMarked
package dev.telltale.internal.client.export;

import org.jspecify.annotations.NullMarked;
