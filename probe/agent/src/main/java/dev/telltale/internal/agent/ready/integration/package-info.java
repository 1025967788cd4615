/** What every integration is made from: its description, method matching, reflection and weak tables. */
@NullMarked
package dev.telltale.internal.agent.ready.integration;

import org.jspecify.annotations.NullMarked;
