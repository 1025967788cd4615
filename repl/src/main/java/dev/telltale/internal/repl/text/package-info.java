/** Styled text that is safe to show and knows its width. */
@NullMarked
package dev.telltale.internal.repl.text;

import org.jspecify.annotations.NullMarked;
