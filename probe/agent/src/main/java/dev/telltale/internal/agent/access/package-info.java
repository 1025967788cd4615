/** Reads the objects of libraries that the agent cannot link against, and keeps notes on them. */
@NullMarked
package dev.telltale.internal.agent.access;

import org.jspecify.annotations.NullMarked;
