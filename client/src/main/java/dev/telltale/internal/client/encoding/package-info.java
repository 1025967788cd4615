/** Makes the stream that a probe sends from other data, so that the model, ranges and recordings need only one input. */
@NullMarked
package dev.telltale.internal.client.encoding;

import org.jspecify.annotations.NullMarked;
