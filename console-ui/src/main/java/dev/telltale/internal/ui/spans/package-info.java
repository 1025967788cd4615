/** The Spans view: a list of traces beside a graph or a table of them. */
@NullMarked
package dev.telltale.internal.ui.spans;

import org.jspecify.annotations.NullMarked;
