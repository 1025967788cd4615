/** Spans for the JDK's {@code java.net.http.HttpClient}. */
@NullMarked
package dev.telltale.internal.agent.ready.jdkclient;

import org.jspecify.annotations.NullMarked;
