/** Warnings from Telltale in the program's own log. */
@NullMarked
package dev.telltale.internal.log;

import org.jspecify.annotations.NullMarked;
