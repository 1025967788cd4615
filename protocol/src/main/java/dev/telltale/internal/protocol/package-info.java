/** What a probe and a console agree on: frames, records, names and the socket's place. See docs/protocol.md. */
@NullMarked
package dev.telltale.internal.protocol;

import org.jspecify.annotations.NullMarked;
