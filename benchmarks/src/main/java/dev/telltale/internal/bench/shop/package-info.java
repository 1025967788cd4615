/** What being watched costs a whole program. */
@NullMarked
package dev.telltale.internal.bench.shop;

import org.jspecify.annotations.NullMarked;
