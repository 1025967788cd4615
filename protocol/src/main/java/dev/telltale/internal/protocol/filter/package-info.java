/** The filter language. A filter is parsed into data, and is never evaluated as code. */
@NullMarked
package dev.telltale.internal.protocol.filter;

import org.jspecify.annotations.NullMarked;
