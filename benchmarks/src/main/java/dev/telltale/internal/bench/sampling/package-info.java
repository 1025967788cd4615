/** What stack sampling costs, and how true its figures are. */
@NullMarked
package dev.telltale.internal.bench.sampling;

import org.jspecify.annotations.NullMarked;
