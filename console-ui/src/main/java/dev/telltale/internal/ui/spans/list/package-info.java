/** Chooses, sorts and shows the traces to pick from. */
@NullMarked
package dev.telltale.internal.ui.spans.list;

import org.jspecify.annotations.NullMarked;
