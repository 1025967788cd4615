/** Results, and how each looks as text and as JSON. */
@NullMarked
package dev.telltale.internal.repl.view;

import org.jspecify.annotations.NullMarked;
