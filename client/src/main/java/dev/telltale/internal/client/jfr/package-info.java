/** Reads Flight Recorder files. */
@NullMarked
package dev.telltale.internal.client.jfr;

import org.jspecify.annotations.NullMarked;
