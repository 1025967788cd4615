/** Bounded copies of the application's values, made without running its code, with secrets masked. */
@NullMarked
package dev.telltale.internal.value;

import org.jspecify.annotations.NullMarked;
