/**
 * A small shop with seven problems to find: an N+1 query, a contended lock, an exhausted pool, a CPU hot spot, a slow
 * tail, an occasional exception and a handler that fails.
 */
@NullMarked
@Traced.Defaults(prefix = "shop")
package dev.telltale.demo;

import dev.telltale.Traced;
import org.jspecify.annotations.NullMarked;
