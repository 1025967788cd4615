/** Reads OpenTelemetry's traces and logs, from files and over HTTP. */
@NullMarked
package dev.telltale.internal.client.otlp;

import org.jspecify.annotations.NullMarked;
