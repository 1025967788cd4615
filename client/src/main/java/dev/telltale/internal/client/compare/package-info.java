/** How the spans of two runs differ. */
@NullMarked
package dev.telltale.internal.client.compare;

import org.jspecify.annotations.NullMarked;
