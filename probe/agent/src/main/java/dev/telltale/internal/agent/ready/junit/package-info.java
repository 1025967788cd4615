/** Tests that the JUnit Platform runs, and their set-up. */
@NullMarked
package dev.telltale.internal.agent.ready.junit;

import org.jspecify.annotations.NullMarked;
