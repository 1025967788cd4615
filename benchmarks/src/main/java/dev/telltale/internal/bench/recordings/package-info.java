/** How long a large recording takes to open. */
@NullMarked
package dev.telltale.internal.bench.recordings;

import org.jspecify.annotations.NullMarked;
