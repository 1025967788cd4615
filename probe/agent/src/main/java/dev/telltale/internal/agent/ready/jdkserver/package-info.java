/** Spans for the JDK's own HTTP server. */
@NullMarked
package dev.telltale.internal.agent.ready.jdkserver;

import org.jspecify.annotations.NullMarked;
