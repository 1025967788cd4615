/** Controls and formats that several views share. */
@NullMarked
package dev.telltale.internal.ui.widget;

import org.jspecify.annotations.NullMarked;
