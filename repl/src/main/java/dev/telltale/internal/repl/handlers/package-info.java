/** Commands that list, attach and detach handlers. */
@NullMarked
package dev.telltale.internal.repl.handlers;

import org.jspecify.annotations.NullMarked;
