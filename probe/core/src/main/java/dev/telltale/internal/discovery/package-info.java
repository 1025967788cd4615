/** Finds the application's annotated events, and its annotations that were never woven. */
@NullMarked
package dev.telltale.internal.discovery;

import org.jspecify.annotations.NullMarked;
