/** Rules that read a model and say what is worth a look. */
@NullMarked
package dev.telltale.internal.client.findings;

import org.jspecify.annotations.NullMarked;
