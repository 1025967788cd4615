/** Keeps Kotlin coroutines inside their spans. */
@NullMarked
package dev.telltale.internal.agent.ready.coroutines;

import org.jspecify.annotations.NullMarked;
