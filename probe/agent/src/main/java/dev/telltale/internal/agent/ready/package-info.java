/** The catalogue of integrations, and the command that switches them. Each integration has a package below this one. */
@NullMarked
package dev.telltale.internal.agent.ready;

import org.jspecify.annotations.NullMarked;
