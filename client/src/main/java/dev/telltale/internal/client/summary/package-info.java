/** What one request, job or other trace did: its time, its queries and calls, its log lines and its failures. */
@NullMarked
package dev.telltale.internal.client.summary;

import org.jspecify.annotations.NullMarked;
