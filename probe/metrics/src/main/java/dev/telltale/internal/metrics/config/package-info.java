/** Reads metrics and handler settings from a properties file or a console's request. */
@NullMarked
package dev.telltale.internal.metrics.config;

import org.jspecify.annotations.NullMarked;
