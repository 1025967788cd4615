/** Posts batches of events over HTTP. */
@NullMarked
package dev.telltale.internal.metrics.webhook;

import org.jspecify.annotations.NullMarked;
