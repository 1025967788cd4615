/** Short forms of the long names of Java methods. */
@NullMarked
package dev.telltale.internal.client.names;

import org.jspecify.annotations.NullMarked;
