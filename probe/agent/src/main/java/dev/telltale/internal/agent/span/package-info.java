/** Turns calls of woven methods into spans. */
@NullMarked
package dev.telltale.internal.agent.span;

import org.jspecify.annotations.NullMarked;
