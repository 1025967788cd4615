/** Recordings: the stream in a file. */
@NullMarked
package dev.telltale.internal.client.recording;

import org.jspecify.annotations.NullMarked;
