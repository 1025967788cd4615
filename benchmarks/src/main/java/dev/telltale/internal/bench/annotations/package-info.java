/** What woven code costs, beside the same method left alone and traced by hand. */
@NullMarked
package dev.telltale.internal.bench.annotations;

import org.jspecify.annotations.NullMarked;
