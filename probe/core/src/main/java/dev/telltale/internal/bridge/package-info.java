/** What the test kit and the bridges to other tracers share. */
@NullMarked
package dev.telltale.internal.bridge;

import org.jspecify.annotations.NullMarked;
