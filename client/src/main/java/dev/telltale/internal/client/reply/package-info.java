/** What a program answers to a request, or reports as its state. Each type reads itself from a message. */
@NullMarked
package dev.telltale.internal.client.reply;

import org.jspecify.annotations.NullMarked;
