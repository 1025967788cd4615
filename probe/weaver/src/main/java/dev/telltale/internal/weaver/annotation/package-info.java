/** Weaves traced and decorated methods, at build time or as classes load, by rules that the processor shares. */
@NullMarked
package dev.telltale.internal.weaver.annotation;

import org.jspecify.annotations.NullMarked;
