/** What a view of the dashboard is, and what the window does for it. */
@NullMarked
package dev.telltale.internal.ui.view;

import org.jspecify.annotations.NullMarked;
