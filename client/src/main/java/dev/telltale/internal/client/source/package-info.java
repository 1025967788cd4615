/** Finds the source code of a frame, and opens it in the user's editor. All of it reads files, so it may block. */
@NullMarked
package dev.telltale.internal.client.source;

import org.jspecify.annotations.NullMarked;
