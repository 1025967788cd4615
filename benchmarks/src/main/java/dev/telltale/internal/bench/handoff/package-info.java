@NullMarked
package dev.telltale.internal.bench.handoff;

import org.jspecify.annotations.NullMarked;
