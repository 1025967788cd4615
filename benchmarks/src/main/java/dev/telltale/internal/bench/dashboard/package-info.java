/** How soon the window opens, and how long its UI thread stalls under load. */
@NullMarked
package dev.telltale.internal.bench.dashboard;

import org.jspecify.annotations.NullMarked;
