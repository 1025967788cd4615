/** Questions about traces that every front end, finding and export must answer in the same way. */
@NullMarked
package dev.telltale.internal.client.analysis;

import org.jspecify.annotations.NullMarked;
