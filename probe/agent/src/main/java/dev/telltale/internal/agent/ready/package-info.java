/** Ready spans and events for servers, databases, HTTP clients, Spring and the JVM. */
@NullMarked
package dev.telltale.internal.agent.ready;

import org.jspecify.annotations.NullMarked;
