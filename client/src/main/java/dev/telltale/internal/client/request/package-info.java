/** The commands and state topics of a program, with types. Front ends use these, and never read a message by key. */
@NullMarked
package dev.telltale.internal.client.request;

import org.jspecify.annotations.NullMarked;
