/** What fills a model: a live program over its socket, or a file. */
@NullMarked
package dev.telltale.internal.client.feed;

import org.jspecify.annotations.NullMarked;
