/** Spans: their handles, their life from start to ending, and hand-emitted pairs. */
@NullMarked
package dev.telltale.internal.span;

import org.jspecify.annotations.NullMarked;
