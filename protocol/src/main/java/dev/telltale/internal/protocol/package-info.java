/**
 * The protocol between a probe and a console: frames, records, names and the socket's location. See docs/protocol.md.
 */
@NullMarked
package dev.telltale.internal.protocol;

import org.jspecify.annotations.NullMarked;
