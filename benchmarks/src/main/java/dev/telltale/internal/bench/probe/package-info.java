/** What an event and a span cost the emitting thread, beside JFR, OpenTelemetry and Micrometer. */
@NullMarked
package dev.telltale.internal.bench.probe;

import org.jspecify.annotations.NullMarked;
