/** Spans for servlet containers, with either {@code jakarta} or {@code javax}. */
@NullMarked
package dev.telltale.internal.agent.ready.servlet;

import org.jspecify.annotations.NullMarked;
