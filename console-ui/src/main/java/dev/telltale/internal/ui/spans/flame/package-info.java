/** Lays traces and merged trees out as boxes. Nothing here needs JavaFX, and nothing recurses. */
@NullMarked
package dev.telltale.internal.ui.spans.flame;

import org.jspecify.annotations.NullMarked;
