/** The one model that both consoles read, and the way that a stream gets into it. */
@NullMarked
package dev.telltale.internal.client.model;

import org.jspecify.annotations.NullMarked;
