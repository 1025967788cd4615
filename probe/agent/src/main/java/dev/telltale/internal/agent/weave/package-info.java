/** Weaves the program's classes as the active rules ask, and restores them afterwards. */
@NullMarked
package dev.telltale.internal.agent.weave;

import org.jspecify.annotations.NullMarked;
