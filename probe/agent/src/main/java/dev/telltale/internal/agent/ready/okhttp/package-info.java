/** Spans for OkHttp 4.4 and later. */
@NullMarked
package dev.telltale.internal.agent.ready.okhttp;

import org.jspecify.annotations.NullMarked;
