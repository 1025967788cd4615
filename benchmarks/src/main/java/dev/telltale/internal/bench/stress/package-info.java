/** jcstress tests of the lock-free buffers . */
@NullMarked
package dev.telltale.internal.bench.stress;

import org.jspecify.annotations.NullMarked;
