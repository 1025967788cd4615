/** Samples the stacks of the program's threads, and joins them to the open spans. */
@NullMarked
package dev.telltale.internal.sample;

import org.jspecify.annotations.NullMarked;
