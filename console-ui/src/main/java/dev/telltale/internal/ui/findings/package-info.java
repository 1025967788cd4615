/** The Findings view, and the cards that bring the first findings to the Live view. */
@NullMarked
package dev.telltale.internal.ui.findings;

import org.jspecify.annotations.NullMarked;
