/** Which span a thread is in, and how that follows work to other threads and programs. */
@NullMarked
package dev.telltale.internal.context;

import org.jspecify.annotations.NullMarked;
