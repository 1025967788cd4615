/** Stack samples: what they hold, and how they are sent. */
@NullMarked
package dev.telltale.internal.protocol.sample;

import org.jspecify.annotations.NullMarked;
