/** The Registry view: every name that the program has declared or used. */
@NullMarked
package dev.telltale.internal.ui.registry;

import org.jspecify.annotations.NullMarked;
