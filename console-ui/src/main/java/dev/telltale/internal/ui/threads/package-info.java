/** The Threads view: what each thread is doing now, beside charts of the heap, GC and CPU. */
@NullMarked
package dev.telltale.internal.ui.threads;

import org.jspecify.annotations.NullMarked;
