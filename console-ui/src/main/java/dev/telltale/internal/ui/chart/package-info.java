/** Small charts, drawn on a Canvas so that an update costs one repaint and no layout. */
@NullMarked
package dev.telltale.internal.ui.chart;

import org.jspecify.annotations.NullMarked;
