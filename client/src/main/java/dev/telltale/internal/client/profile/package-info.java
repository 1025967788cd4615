/** Joins stack samples and spans into the answer to "where does the time go?". */
@NullMarked
package dev.telltale.internal.client.profile;

import org.jspecify.annotations.NullMarked;
