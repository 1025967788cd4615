/** What traced and decorated methods share at run time. */
@NullMarked
package dev.telltale.internal.woven;

import org.jspecify.annotations.NullMarked;
