/** The Handlers view, and the form that attaches a ready handler. */
@NullMarked
package dev.telltale.internal.ui.handlers;

import org.jspecify.annotations.NullMarked;
