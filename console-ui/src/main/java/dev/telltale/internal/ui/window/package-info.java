/** The window: its header, tabs and status bar, and what it opens and saves. */
@NullMarked
package dev.telltale.internal.ui.window;

import org.jspecify.annotations.NullMarked;
