/** Wraps the body of a compiled method in place, with no extra stack frame and without loading any class. */
@NullMarked
package dev.telltale.internal.weaver;

import org.jspecify.annotations.NullMarked;
