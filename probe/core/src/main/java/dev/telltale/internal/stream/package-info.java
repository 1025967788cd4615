/** Bounded buffers that carry records from emitting threads to the drain thread. No thread ever waits for them. */
@NullMarked
package dev.telltale.internal.stream;

import org.jspecify.annotations.NullMarked;
