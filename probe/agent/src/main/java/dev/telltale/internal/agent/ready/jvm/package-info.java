/** Events for the collector, heap, CPU and threads. */
@NullMarked
package dev.telltale.internal.agent.ready.jvm;

import org.jspecify.annotations.NullMarked;
