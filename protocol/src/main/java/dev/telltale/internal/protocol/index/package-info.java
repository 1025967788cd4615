/** The index of annotated events that the compiler leaves in a jar, for the probe and consoles to read. */
@NullMarked
package dev.telltale.internal.protocol.index;

import org.jspecify.annotations.NullMarked;
