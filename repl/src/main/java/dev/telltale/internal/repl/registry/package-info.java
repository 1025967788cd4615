/** Commands that list and describe the registered events. */
@NullMarked
package dev.telltale.internal.repl.registry;

import org.jspecify.annotations.NullMarked;
