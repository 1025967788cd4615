/** Shows the program's own Flight Recorder events as Telltale events. */
@NullMarked
package dev.telltale.internal.agent.jfr;

import org.jspecify.annotations.NullMarked;
