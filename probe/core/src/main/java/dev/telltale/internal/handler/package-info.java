/** Attached handlers: their list, their calls and their failures. */
@NullMarked
package dev.telltale.internal.handler;

import org.jspecify.annotations.NullMarked;
