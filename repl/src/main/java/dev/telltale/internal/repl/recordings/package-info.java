/** Commands that write and compare recordings. */
@NullMarked
package dev.telltale.internal.repl.recordings;

import org.jspecify.annotations.NullMarked;
