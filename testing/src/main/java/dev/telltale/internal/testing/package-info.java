/** What the tests of several modules share: child JVMs and the JDKs to run them on. */
@NullMarked
package dev.telltale.internal.testing;

import org.jspecify.annotations.NullMarked;
