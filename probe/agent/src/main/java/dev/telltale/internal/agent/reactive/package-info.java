/** Keeps reactive work inside its span, and observes subscriptions, for traced methods and integrations alike. */
@NullMarked
package dev.telltale.internal.agent.reactive;

import org.jspecify.annotations.NullMarked;
