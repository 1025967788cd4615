/** Spans for Spring's controllers, services and repositories. */
@NullMarked
package dev.telltale.internal.agent.ready.spring;

import org.jspecify.annotations.NullMarked;
