/**
 * Events, spans and handlers. Start at {@link dev.telltale.Telltale}.
 *
 * <p>Programs implement {@link dev.telltale.Handler}, {@link dev.telltale.Advice}, {@link dev.telltale.Span.Call} and
 * {@link dev.telltale.Span.Run}. The other interfaces are Telltale's to implement, and may gain methods, as enums may gain
 * constants and annotations elements. Nothing under {@code dev.telltale.internal} is for programs to use. No argument or
 * result is null unless it is marked {@code @Nullable}.
 */
@NullMarked
package dev.telltale;

import org.jspecify.annotations.NullMarked;
