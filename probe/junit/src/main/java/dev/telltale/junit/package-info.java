/** Assertions on the events and spans of a JUnit Jupiter test. Start at {@link dev.telltale.junit.CaptureEvents}. */
@NullMarked
package dev.telltale.junit;

import org.jspecify.annotations.NullMarked;
