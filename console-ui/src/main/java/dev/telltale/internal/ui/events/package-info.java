/** The Events view: the stream itself. */
@NullMarked
package dev.telltale.internal.ui.events;

import org.jspecify.annotations.NullMarked;
