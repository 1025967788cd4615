/** Runs the benchmark suites, and holds what they share. */
@NullMarked
package dev.telltale.internal.bench;

import org.jspecify.annotations.NullMarked;
