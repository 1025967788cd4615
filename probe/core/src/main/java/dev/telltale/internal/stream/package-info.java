/** The path from emitting threads to the drain thread: bounded buffers that nobody waits on. */
@NullMarked
package dev.telltale.internal.stream;

import org.jspecify.annotations.NullMarked;
