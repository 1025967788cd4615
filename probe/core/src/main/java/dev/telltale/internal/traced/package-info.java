/** What the code woven for a traced method calls. */
@NullMarked
package dev.telltale.internal.traced;

import org.jspecify.annotations.NullMarked;
