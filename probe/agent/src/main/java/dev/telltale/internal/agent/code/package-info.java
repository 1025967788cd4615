/** Reads and searches the program's classes without loading or initialising any. */
@NullMarked
package dev.telltale.internal.agent.code;

import org.jspecify.annotations.NullMarked;
