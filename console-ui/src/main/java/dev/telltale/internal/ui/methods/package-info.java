/** The Methods view: tracing a running program's methods through the agent. */
@NullMarked
package dev.telltale.internal.ui.methods;

import org.jspecify.annotations.NullMarked;
