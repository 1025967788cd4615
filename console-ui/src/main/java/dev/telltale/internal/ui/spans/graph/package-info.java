/** Draws a flame on a canvas the size of the viewport, and lets the user move about in it. */
@NullMarked
package dev.telltale.internal.ui.spans.graph;

import org.jspecify.annotations.NullMarked;
