/** Event names and their handles, and emitting an event to the stream and to handlers. */
@NullMarked
package dev.telltale.internal.event;

import org.jspecify.annotations.NullMarked;
