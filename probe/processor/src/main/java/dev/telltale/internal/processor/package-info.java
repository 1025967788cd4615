/** Checks annotations as they compile, and writes the index of what they declare. */
@NullMarked
package dev.telltale.internal.processor;

import org.jspecify.annotations.NullMarked;
