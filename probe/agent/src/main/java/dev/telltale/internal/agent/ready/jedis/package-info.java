/** Redis commands that are sent through Jedis. */
@NullMarked
package dev.telltale.internal.agent.ready.jedis;

import org.jspecify.annotations.NullMarked;
