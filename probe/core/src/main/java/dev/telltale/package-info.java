/** Events, spans and handlers. Start at {@link dev.telltale.Telltale}. Only {@link dev.telltale.Handler} and the two span bodies are meant to be implemented: the other interfaces may gain methods. */
@NullMarked
package dev.telltale;

import org.jspecify.annotations.NullMarked;
