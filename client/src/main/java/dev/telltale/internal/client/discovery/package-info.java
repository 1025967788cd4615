/** Finds the user's programs, and turns what the user typed into a target. */
@NullMarked
package dev.telltale.internal.client.discovery;

import org.jspecify.annotations.NullMarked;
