/** Spans from OpenTelemetry to Telltale, and from Telltale to OpenTelemetry. Start at {@link dev.telltale.opentelemetry.OpenTelemetryBridge}. */
@NullMarked
package dev.telltale.opentelemetry;

import org.jspecify.annotations.NullMarked;
