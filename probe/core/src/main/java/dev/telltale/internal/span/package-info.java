/** Spans and their handles. */
@NullMarked
package dev.telltale.internal.span;

import org.jspecify.annotations.NullMarked;
