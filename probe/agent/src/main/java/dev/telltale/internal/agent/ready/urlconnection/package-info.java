/** Spans for {@code HttpURLConnection}. */
@NullMarked
package dev.telltale.internal.agent.ready.urlconnection;

import org.jspecify.annotations.NullMarked;
