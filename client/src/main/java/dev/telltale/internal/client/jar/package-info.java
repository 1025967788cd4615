/** A jar as a target: the events that its annotations declare, with nothing run. */
@NullMarked
package dev.telltale.internal.client.jar;

import org.jspecify.annotations.NullMarked;
