/** Threads, queues and drop counts for the handlers and reporters that work in the background. */
@NullMarked
package dev.telltale.internal.metrics.background;

import org.jspecify.annotations.NullMarked;
