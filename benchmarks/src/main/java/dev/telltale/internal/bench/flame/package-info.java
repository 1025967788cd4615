/** Frame times of the flame graph on huge traces, with software rendering. */
@NullMarked
package dev.telltale.internal.bench.flame;

import org.jspecify.annotations.NullMarked;
