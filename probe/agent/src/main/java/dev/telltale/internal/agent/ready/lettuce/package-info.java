/** Redis commands that are sent through Lettuce. */
@NullMarked
package dev.telltale.internal.agent.ready.lettuce;

import org.jspecify.annotations.NullMarked;
