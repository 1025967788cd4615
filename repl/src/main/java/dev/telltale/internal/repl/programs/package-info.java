/** Commands that find a program and open a console on it. */
@NullMarked
package dev.telltale.internal.repl.programs;

import org.jspecify.annotations.NullMarked;
