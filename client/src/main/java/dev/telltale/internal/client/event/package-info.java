/** Single events, and the programs that they came from. */
@NullMarked
package dev.telltale.internal.client.event;

import org.jspecify.annotations.NullMarked;
