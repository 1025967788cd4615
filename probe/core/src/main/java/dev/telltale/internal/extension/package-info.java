/** How Telltale's optional parts add commands, state and handler kinds. No protocol or Gson type appears here, because those are relocated inside the jar. */
@NullMarked
package dev.telltale.internal.extension;

import org.jspecify.annotations.NullMarked;
