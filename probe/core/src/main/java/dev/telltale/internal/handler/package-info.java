/** Attaches and detaches handlers, and reports their failures. */
@NullMarked
package dev.telltale.internal.handler;

import org.jspecify.annotations.NullMarked;
