/** What handlers and reporters with threads of their own share: start, stop, queues and counted drops. */
@NullMarked
package dev.telltale.internal.metrics.background;

import org.jspecify.annotations.NullMarked;
