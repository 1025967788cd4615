/** What all HTTP servers share, and what all HTTP clients share. */
@NullMarked
package dev.telltale.internal.agent.ready.http;

import org.jspecify.annotations.NullMarked;
