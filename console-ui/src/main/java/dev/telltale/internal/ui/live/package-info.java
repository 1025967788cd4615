/** The Live view: rates, latencies and errors as they happen. */
@NullMarked
package dev.telltale.internal.ui.live;

import org.jspecify.annotations.NullMarked;
