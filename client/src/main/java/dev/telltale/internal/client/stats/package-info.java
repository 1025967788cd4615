/** Counts, rates and latencies, for each span prefix and each plain event. */
@NullMarked
package dev.telltale.internal.client.stats;

import org.jspecify.annotations.NullMarked;
