/** Commands that explain why a program is slow or failing. */
@NullMarked
package dev.telltale.internal.repl.diagnosis;

import org.jspecify.annotations.NullMarked;
