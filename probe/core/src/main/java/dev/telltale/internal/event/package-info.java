/** Names, their handles and descriptions, and plain events. */
@NullMarked
package dev.telltale.internal.event;

import org.jspecify.annotations.NullMarked;
