/** Decides which methods a trace covers. */
@NullMarked
package dev.telltale.internal.agent.trace;

import org.jspecify.annotations.NullMarked;
