/** The stream between two processes: its rate, its delay, its cost when idle, and how it scales. */
@NullMarked
package dev.telltale.internal.bench.stream;

import org.jspecify.annotations.NullMarked;
