/** Reads SQL of any dialect far enough to tell whether two statements differ only in their values. */
@NullMarked
package dev.telltale.internal.protocol.sql;

import org.jspecify.annotations.NullMarked;
