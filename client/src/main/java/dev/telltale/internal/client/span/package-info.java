/** Span trees: put together from records in any order, merged, and kept within a budget. */
@NullMarked
package dev.telltale.internal.client.span;

import org.jspecify.annotations.NullMarked;
