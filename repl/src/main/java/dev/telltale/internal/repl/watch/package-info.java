/** Commands that show events and spans as they happen. */
@NullMarked
package dev.telltale.internal.repl.watch;

import org.jspecify.annotations.NullMarked;
