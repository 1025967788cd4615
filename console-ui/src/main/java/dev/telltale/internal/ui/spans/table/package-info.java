/** Self and total time for each name, with its callers and callees. */
@NullMarked
package dev.telltale.internal.ui.spans.table;

import org.jspecify.annotations.NullMarked;
