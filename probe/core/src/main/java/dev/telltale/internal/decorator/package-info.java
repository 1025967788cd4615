/** What the code woven for a decorated method calls, and the advice of Memoize. */
@NullMarked
package dev.telltale.internal.decorator;

import org.jspecify.annotations.NullMarked;
