/** Spans for Apache HttpClient 4.3 and later, and for the asynchronous client of version 5. */
@NullMarked
package dev.telltale.internal.agent.ready.apache;

import org.jspecify.annotations.NullMarked;
