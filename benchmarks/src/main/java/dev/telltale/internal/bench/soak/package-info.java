/** Ten minutes at full rate, watching the memory of the program and of both front ends. */
@NullMarked
package dev.telltale.internal.bench.soak;

import org.jspecify.annotations.NullMarked;
