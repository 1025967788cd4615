/** What the agent costs the program that it is loaded into. */
@NullMarked
package dev.telltale.internal.bench.agent;

import org.jspecify.annotations.NullMarked;
