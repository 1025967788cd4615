/** The fields of events, and bounded copies of their values. Copying masks secrets and runs no application code. */
@NullMarked
package dev.telltale.internal.value;

import org.jspecify.annotations.NullMarked;
